"""Root fields: gates and energy bids."""
