"""Checking work that was done by hand."""
