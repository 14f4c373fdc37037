"""Tests for explosive episodes."""
