"""Use cases: contesting a document, and correcting it."""
