"""A pretrained encoder's vectors, and the head that learns to parse from them."""
