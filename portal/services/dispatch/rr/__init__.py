"""Use cases of the cross-zonal auction of replacement reserve."""
