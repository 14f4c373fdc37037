"""From a table to its series. Files and frames both come this way."""
