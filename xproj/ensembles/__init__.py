"""Parsers made of parsers: votes, cascades, and their tuning on a sample."""
