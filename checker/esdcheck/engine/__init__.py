"""The rule engine: packs of rules judge a study and give one result."""
