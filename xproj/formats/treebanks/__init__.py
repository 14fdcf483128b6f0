"""Treebanks: CoNLL-U and its relatives."""
