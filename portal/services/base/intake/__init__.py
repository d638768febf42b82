"""Taking in what parties send: when it arrived, which of two wins, and its receipt."""
