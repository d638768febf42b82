"""Quantities, time, language and errors: what every other layer shares."""
