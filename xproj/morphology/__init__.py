"""Predicting the lemma and the morphological features of tagged words."""
