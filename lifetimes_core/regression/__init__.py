"""What covariates do to lifetimes: groups, accelerated life, proportional hazards and Cox."""
