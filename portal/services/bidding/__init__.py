"""Use cases: gates and energy bids."""
