"""Tests for changes in a regression's coefficients."""
