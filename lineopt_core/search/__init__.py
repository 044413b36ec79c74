"""What is asked (`Problem`), how it is sought (`Settings`), and the one driver that runs any method."""

from .driver import Driver, solve
from .method import PAIR, TRIAL, TRIPLE, Method, Needs, Settings, shrinking
from .move import Conditions, Failure, Interval, Measure, Model, Move, Pin, Rectangle, Status, exhausted
from .objective import Objective
from .options import Options
from .point import Point
from .problem import Problem
from .run import Outcome, Run, Stage
from .step import Step

__all__ = [
    "PAIR",
    "TRIAL",
    "TRIPLE",
    "Conditions",
    "Driver",
    "Failure",
    "Interval",
    "Measure",
    "Method",
    "Model",
    "Move",
    "Needs",
    "Objective",
    "Options",
    "Outcome",
    "Pin",
    "Point",
    "Problem",
    "Rectangle",
    "Run",
    "Settings",
    "Stage",
    "Status",
    "Step",
    "exhausted",
    "shrinking",
    "solve",
]
