"""Tables: organisations, their users, keys and tokens."""
