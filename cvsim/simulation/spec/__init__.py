"""From YAML, or a dict, to a validated spec and its grid of cells."""
