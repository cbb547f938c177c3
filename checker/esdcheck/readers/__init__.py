"""Readers turn files into plain data with places. They know nothing of studies or rules."""
