"""Use cases: network operators' registers, tenders, contracts and redispatch."""
