"""A result as sections of blocks, and their renderers: HTML, text and JSON."""
