"""Calculations: network operators' registers, tenders, contracts and redispatch."""
