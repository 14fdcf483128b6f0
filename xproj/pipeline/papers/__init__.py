"""The published methods, a module each, with `learn(config, sources, store)`."""
