"""Root fields: contesting a document, and correcting it."""
