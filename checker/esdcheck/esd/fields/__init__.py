"""The fields of a scenario: smoke, heat and CO against time and position, at head height."""
