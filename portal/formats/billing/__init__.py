"""Files of the books: invoices for the tax authority, and statements from the bank."""
