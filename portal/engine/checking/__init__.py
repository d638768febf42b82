"""Runs the checks that may refuse a request, on one case or on many."""
