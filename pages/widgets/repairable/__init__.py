"""The pieces of the Repairable systems page."""
