"""Choosing data and saying how to read them."""
