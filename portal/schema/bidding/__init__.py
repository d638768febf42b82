"""Types: gates and energy bids."""
