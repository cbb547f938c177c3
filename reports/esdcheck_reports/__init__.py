"""The output formats: terminal, JSON, HTML, PDF and those that CI servers read."""
