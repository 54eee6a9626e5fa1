"""Charts as plain data, light enough to send one for every stop of a slider."""
