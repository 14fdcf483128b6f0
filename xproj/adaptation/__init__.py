"""Learning from a little annotation: a word list, and a sample of gold sentences."""
