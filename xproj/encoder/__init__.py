"""A tagger and parser on a frozen multilingual encoder. No other folder imports torch."""
