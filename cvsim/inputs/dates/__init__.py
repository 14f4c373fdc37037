"""Dates as economists write them. A column is read as a whole, since one cell can be ambiguous."""
