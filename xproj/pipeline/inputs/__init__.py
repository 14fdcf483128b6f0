"""What stages read on the driver, checked: treebanks, gold sets, samples of the corpus."""
