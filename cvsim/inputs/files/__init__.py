"""Users' files: from bytes to rows of cells, to a table, to columns."""
