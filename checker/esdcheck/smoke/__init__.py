"""The smoke of a warehouse fire: from the stock list to the source term of a dispersion study."""
