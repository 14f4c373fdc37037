"""Figures. They never touch pyplot, so they need no display and keep no global state."""
