"""Loads, compiles, evaluates, explains and compares rules. Knows nothing of electricity."""
