"""An engineer's questions, answered in words and tables."""
