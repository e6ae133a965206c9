"""Mistakes in work that was done by hand, in words and in tables."""
