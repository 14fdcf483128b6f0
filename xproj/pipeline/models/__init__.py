"""The steps that learn a tokeniser, a tagger or a parser, for a source or for a target."""
