"""The user's small files, read and checked: treebanks, gold sets, annotation, untranslated text."""
