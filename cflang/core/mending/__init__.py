"""Where an answer differs from its language, which rule is to blame, and the fewest edits that mend it."""
