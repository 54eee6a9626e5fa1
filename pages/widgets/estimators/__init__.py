"""The pieces of the Estimators page."""
