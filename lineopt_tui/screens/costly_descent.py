"""The stepper in several variables, on the user's own function."""

from .costly_stepper import Paying, without_a_formula
from .descent import DescentStepper


class CostlyDescentStepper(Paying, DescentStepper):
    KEYS = without_a_formula(DescentStepper.KEYS)
