"""Settled months under other rules, with nothing real changed."""
