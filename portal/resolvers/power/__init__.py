"""Root fields: what a unit can give, and what it has promised."""
