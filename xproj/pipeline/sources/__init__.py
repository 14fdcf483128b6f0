"""The sources: tokenised, tagged and parsed once, from their own text and treebank alone."""
