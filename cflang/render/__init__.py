"""Results are laid out once, as a document; each output format renders its few parts."""
