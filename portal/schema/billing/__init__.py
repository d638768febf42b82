"""Types: the ledger, invoices, payments and guarantees."""
