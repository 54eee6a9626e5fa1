"""Lessons, exercises and homework, and the static site that holds them."""
