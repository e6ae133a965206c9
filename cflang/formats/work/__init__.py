"""A student's work, from text to the values that `core/handwork/` checks."""
