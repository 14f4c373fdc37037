"""Tests with breaks in the trend."""
