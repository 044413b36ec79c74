"""Descent in several variables: a direction, then a method in one variable along it, again and again."""
