"""Heavy requests are answered aside: in other processes, under a cap, a few at a time for each caller."""
