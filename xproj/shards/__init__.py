"""Work on tables a shard at a time, in this process or on any other workers."""
