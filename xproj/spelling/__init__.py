"""How a text's spelling maps to that of the corpus."""
