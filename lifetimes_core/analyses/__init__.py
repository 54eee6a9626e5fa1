"""Each analysis is a package that turns data and options into sections. See `registry`."""
