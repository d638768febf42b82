"""Sends the feed out, by webhook and by e-mail."""
