"""Calculations: gates and energy bids."""
