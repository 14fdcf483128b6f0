"""The stage cache, its keys and its locks. It knows nothing of parsing."""
