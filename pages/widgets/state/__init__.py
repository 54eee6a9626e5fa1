"""The visitor's records, their one keeper, and the controls that are drawn from them."""
