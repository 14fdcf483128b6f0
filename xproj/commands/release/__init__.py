"""`xproj export --release`: a run's text as a treebank, in UD's train, dev and test files."""
