"""What holds for every kind of language: conversions, closure constructions, sets of words."""
