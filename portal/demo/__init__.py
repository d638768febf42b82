"""A made-up market, built through the real services."""
