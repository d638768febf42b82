"""Tables: contesting a document, and correcting it."""
