"""Lifetime distributions, and everything that Hazard Lab computes with them."""

from lifetimes_core.errors import DataError
from lifetimes_core.samples.sample import Sample

__all__ = ["DataError", "Sample"]
