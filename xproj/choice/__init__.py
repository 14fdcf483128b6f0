"""Which candidates a target should learn from, told from their texts and treebanks alone."""
