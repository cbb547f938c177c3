"""The rule packs: one folder for each kind of study."""
