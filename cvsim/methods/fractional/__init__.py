"""Tests of a fractional order of integration."""
