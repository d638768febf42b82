"""Root fields: organisations, their users, keys and tokens."""
