"""The pieces of the Data sets page."""
