"""Answers from several models at once, with intervals that allow for not knowing which is right."""
