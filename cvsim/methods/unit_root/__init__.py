"""Tests of a unit root, or of stationarity, with no break."""
