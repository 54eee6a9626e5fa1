"""Intervals and tests for an estimate, whatever produced it."""
