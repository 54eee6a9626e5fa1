"""The shapes that a hazard can take, and where in a model's parameters each lies."""
