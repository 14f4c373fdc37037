"""Tests for outliers, and unit-root tests that allow for them."""
