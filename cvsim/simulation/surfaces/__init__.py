"""Percentiles as smooth functions of T, and the atlas of them that ships in the package."""
