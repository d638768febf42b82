"""Documents that people read and keep: one model, written as CSV, Excel or PDF."""
