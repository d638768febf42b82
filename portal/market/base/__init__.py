"""What every calculation shares: the vocabulary, intervals and blocks of power."""
