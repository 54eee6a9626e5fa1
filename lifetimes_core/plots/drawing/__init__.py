"""What the Draw page computes: the sketch, the models near it, and samples from it."""
