"""Root fields: the ledger, invoices, payments and guarantees."""
