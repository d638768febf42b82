"""What a table says about its own values: units, currencies, zones, and the period of each row."""
