"""Interval arithmetic: bounds on a formula and on its derivatives that hold over a whole stretch of x."""
