"""The cflang language: its syntax, its values and its interpreter."""
