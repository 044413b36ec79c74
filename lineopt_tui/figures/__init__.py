"""What to draw, as data, with one renderer for the terminal and one for paper."""
