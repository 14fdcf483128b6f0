"""Aligning a very small text with help from a language related to the target."""
