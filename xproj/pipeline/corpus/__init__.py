"""From the config's files to a parallel corpus that is ready for projection."""
