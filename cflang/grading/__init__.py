"""Marking a folder of submissions against a sheet."""
