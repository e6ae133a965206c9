"""Automata as they are typed."""
