"""Cells, glyphs, colours and keys: the terminal itself, with nothing of minimisation."""
