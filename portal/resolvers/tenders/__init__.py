"""Root fields: network operators' registers, tenders, contracts and redispatch."""
