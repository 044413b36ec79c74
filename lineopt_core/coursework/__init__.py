"""What a course asks beyond one run: comparisons, convergence against theory, and practice questions."""
