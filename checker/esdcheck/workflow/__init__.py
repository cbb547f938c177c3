"""Around the check of one study: configuration, portfolios, baselines and revisions."""
