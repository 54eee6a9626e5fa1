"""From observations and a criterion to an optimum with an honest status."""
