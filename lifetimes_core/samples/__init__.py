"""Lifetime data: samples, file reading, bundled sets and non-parametric estimates."""
