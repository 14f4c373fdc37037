"""Tables and progress, for people to read."""
