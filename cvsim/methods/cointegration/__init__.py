"""Tests of long-run relations among several variables."""
