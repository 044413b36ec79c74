"""An independent look at f on an interval: its shape, and what that says about a run. All of it needs NumPy."""
