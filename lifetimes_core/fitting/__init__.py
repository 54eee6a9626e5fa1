"""Fitting models to samples, and judging the fits."""
