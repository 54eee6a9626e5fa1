"""The few general shapes in which people lay out lifetimes, each turned into one long table."""
