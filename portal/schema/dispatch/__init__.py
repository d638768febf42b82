"""Types: merit orders, the RR auction, network restrictions, orders and confirmations."""
