"""Use cases: organisations, their users, keys and tokens."""
