"""Types: organisations, their users, keys and tokens."""
