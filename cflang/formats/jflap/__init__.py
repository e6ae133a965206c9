"""JFLAP's files: versions 4 to 8 in, version 7 out."""
