"""Fire risk in buildings, by the methods that report EUR 11366 compares."""
