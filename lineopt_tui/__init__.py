"""The terminal side of lineopt: commands, figures and screens. It holds no mathematics."""

__version__ = "1.1.0"
