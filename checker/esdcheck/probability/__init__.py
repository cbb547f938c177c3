"""Probability arithmetic that dam and building studies share."""
