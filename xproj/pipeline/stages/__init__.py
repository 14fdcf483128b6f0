"""A module a stage, named for what it makes."""
