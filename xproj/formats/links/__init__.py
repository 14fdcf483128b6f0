"""Word links, as aligners write them."""
