"""A linear-chain CRF tagger, which learns from a likelihood for each tag in place of one tag."""
