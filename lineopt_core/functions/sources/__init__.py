"""Where the values of the user's own function come from. Only these run the user's code."""
