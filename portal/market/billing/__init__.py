"""Calculations: the ledger, invoices, payments and guarantees."""
