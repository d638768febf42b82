"""Tables: gates and energy bids."""
