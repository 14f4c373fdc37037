"""A trial job that finds out what a cluster allows."""
