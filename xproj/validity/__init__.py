"""UD's universal rules, and decoding that keeps them."""
