"""A field linguist's texts: sentences with free translations, and words with their glosses."""
