"""The tokeniser of format 1 models, kept so that they cut text as they always did."""
