"""Text and files, to and from core values."""
