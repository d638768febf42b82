"""Use cases: a month's run, its notes, and the imbalances with their prices."""
