"""Split unseen multiword tokens by the patterns of those that a treebank shows."""
