"""What groups and covariates do, in words and in tables for readers."""
