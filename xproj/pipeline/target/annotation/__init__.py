"""What a word list and a gold sample add."""
