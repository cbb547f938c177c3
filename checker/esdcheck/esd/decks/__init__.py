"""What an FDS deck really simulates: its reaction, its grid, its duration and its fire."""
