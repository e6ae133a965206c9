"""The commands, one module an area. A docstring here is the text of `help`."""
