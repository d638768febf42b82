"""Use cases: the ledger, invoices, payments and guarantees."""
