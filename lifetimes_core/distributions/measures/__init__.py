"""Moments, and the other measures of a distribution."""

from lifetimes_core._moved import names_of

# This folder took the place of a module.
__getattr__ = names_of(__name__, ["derived", "moments"])
