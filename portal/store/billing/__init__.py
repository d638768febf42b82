"""Tables: the ledger, invoices, payments and guarantees."""
