"""The law on a day: orders, the days from which their provisions apply, and swaps."""
