"""The pieces of the Fit page."""
