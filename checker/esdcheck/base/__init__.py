"""What every stage shares: bilingual text, places, errors, limits and file access."""
