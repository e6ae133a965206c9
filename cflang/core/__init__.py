"""The mathematics: standard library only, no I/O."""
