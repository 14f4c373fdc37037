"""Users' files: from bytes to rows of cells, or to a frame."""
