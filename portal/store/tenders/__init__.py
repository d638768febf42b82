"""Tables: network operators' registers, tenders, contracts and redispatch."""
