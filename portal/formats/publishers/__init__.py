"""Prices and rates as their publishers hand them out: OPCOM, ENTSO-E and the National Bank."""
