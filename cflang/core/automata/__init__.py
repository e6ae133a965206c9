"""Regexes, finite automata and pushdown automata."""
