"""Lifetime distributions: their functions, measures and hazard shapes."""
