"""Calculations: what a unit can give, and what it has promised."""
