"""The pieces of the Hazard shapes page."""
