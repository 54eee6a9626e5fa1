"""Moments, and the other measures of a distribution."""
