"""Parquet tables that keep a contract."""
