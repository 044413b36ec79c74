"""Descent: evaluations against SciPy's BFGS on problems of Moré, Garbow and Hillstrom and others, and memory."""

import subprocess
import sys

from scipy.optimize import minimize

from lineopt_core import descend

EPS = 1e-5


def summed(term, indices):
    return " + ".join(term.format(i=i, j=i + 1) for i in indices)


ROSENBROCK = "100*(x{j} - x{i}^2)^2 + (1 - x{i})^2"
CLASSICS = {
    "Rosenbrock": (summed(ROSENBROCK, [1]), [-1.2, 1]),
    "Rosenbrock, chained": (summed(ROSENBROCK, range(1, 6)), [-1.2, 1] * 3),
    "White and Holst": ("100*(y - x^3)^2 + (1 - x)^2", [-1.2, 1]),
    "Freudenstein and Roth": ("(x - 13 + ((5 - y)*y - 2)*y)^2 + (x - 29 + ((y + 1)*y - 14)*y)^2", [0.5, -2]),
    "Beale": ("(1.5 - x + x*y)^2 + (2.25 - x + x*y^2)^2 + (2.625 - x + x*y^3)^2", [1, 1]),
    "Jennrich and Sampson": (summed("(2*{j} - exp({i}*x) - exp({i}*y))^2", range(1, 11)), [0.3, 0.4]),
    "Box": (summed("(exp(-{i}*x/10) - exp(-{i}*y/10) - z*(exp(-{i}/10) - exp(-{i})))^2", range(1, 11)), [0, 10, 20]),
    "Powell's singular": ("(x1 + 10*x2)^2 + 5*(x3 - x4)^2 + (x2 - 2*x3)^4 + 10*(x1 - x4)^4", [3, -1, 0, 1]),
    "Wood": (
        summed(ROSENBROCK, [1]) + " + 90*(x4 - x3^2)^2 + (1 - x3)^2 + 10*(x2 + x4 - 2)^2 + (x2 - x4)^2/10",
        [-3, -1, -3, -1],
    ),
    "Himmelblau": ("(x^2 + y - 11)^2 + (x + y^2 - 7)^2", [0, 0]),
    "Booth": ("(x + 2*y - 7)^2 + (2*x + y - 5)^2", [0, 0]),
    "Six-hump camel": ("(4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2", [1, 1]),
    "Dixon and Price": ("(x1 - 1)^2 + " + summed("{j}*(2*x{j}^2 - x{i})^2", range(1, 5)), [1] * 5),
    "A bowl in ten variables": (summed("{i}^2*x{i}^2", range(1, 11)), [1] * 10),
}

_LONG_DESCENT = """
from lineopt_core import descend
run = descend("100(y - x^2)^2 + (1 - x)^2", [-1.2, 1], direction="steepest", method="golden", iterations=10_000)
assert run.iterations == 10_000
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""


def evaluations(formula, start):
    """Ours and SciPy's, with the same gradient and the same stopping rule."""
    run = descend(formula, start, direction="bfgs", method="wolfe", eps=EPS)
    assert run.status == "converged", formula
    f = run.problem.f
    return run.evaluations, minimize(f, start, jac=f.gradient, method="BFGS", options={"gtol": EPS, "norm": 2}).nfev


def figures():
    ours, theirs = map(sum, zip(*(evaluations(*problem) for problem in CLASSICS.values()), strict=True))
    yield "bfgs with wolfe / SciPy's BFGS, evaluations", ours, theirs, 1.05
    peak = subprocess.run([sys.executable, "-c", _LONG_DESCENT], capture_output=True, check=True).stdout
    yield "10,000 iterations of a descent / 300 MB", int(peak) / 1000, 300, 1
