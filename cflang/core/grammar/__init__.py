"""The grammar value, its analyses and its normal forms."""
