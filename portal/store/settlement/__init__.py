"""Tables: a month's run, its notes, and the imbalances with their prices."""
