"""Derivations, trees, computations and sets, as students write them."""
