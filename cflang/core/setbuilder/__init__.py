"""Languages given as { pattern | condition }."""
