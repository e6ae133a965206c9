"""The grammar notation: text is cut into rules, bodies into symbols, and grammars are written back."""
