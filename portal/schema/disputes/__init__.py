"""Types: contesting a document, and correcting it."""
