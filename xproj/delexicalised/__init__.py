"""Choosing and adapting source treebanks for delexicalised transfer (Aufrant 2018)."""
