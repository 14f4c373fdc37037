"""Files and frames, to checked and dated series."""
