"""Fits of one model or many to a sample, and their average."""
