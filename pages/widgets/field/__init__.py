"""An engineer's questions on Fit: failure modes, forecasts, replacement, and no failures."""
