"""Tells a retry from another request with the same idempotency key, whichever release stored the key."""
