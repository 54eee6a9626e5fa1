"""Results in words and in tables with headings."""
