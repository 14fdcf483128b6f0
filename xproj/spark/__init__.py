"""Spark's executors as workers: the only code that imports pyspark."""
