"""The yearly probability that a dam fails, from the five tables of its risk analysis."""
