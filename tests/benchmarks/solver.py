"""The library and the commands. Each figure is: what, ours, the peer's, and the target for their ratio."""

import math
import subprocess
import sys
import time
import tracemalloc

from scipy.optimize import minimize_scalar

from lineopt_core import minimize, review
from lineopt_core.posing import pose
from lineopt_core.study import USUAL, read_methods, read_tolerances, study

from ..unimodal import cases

FORMULA = ("sin(x) - ln(x^2) - 1", 0.1, 6.333)
MIX = {"smooth": 300, "flat": 60, "kink": 50, "boundary": 60}


def fastest(*jobs, rounds):
    """The least time of each, run in turn so that they share the machine's moods."""
    times = [[] for _ in jobs]
    for _ in range(rounds):
        for job, taken in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            taken.append(time.perf_counter() - start)
    return [min(taken) for taken in times]


def peak(job):
    tracemalloc.start()
    job()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most


def scipy(f, a, b):
    return minimize_scalar(f, bounds=(a, b), method="bounded", options={"xatol": 1e-6})


def in_process():
    def f(x):
        return math.sin(x) - math.log(x * x) - 1

    ours, theirs = fastest(lambda: minimize(f, 0.1, 6.333, method="brent"), lambda: scipy(f, 0.1, 6.333), rounds=3000)
    yield "Brent with its trace / SciPy bounded, s", ours, theirs, 0.7

    long, short = (lambda n=n: minimize(f, 0.1, 6.333, method="uniform", iterations=n) for n in (100_000, 10_000))
    yield "100,000 steps / 10,000, s", *fastest(long, short, rounds=5), 12
    yield "100,000 steps / 10,000, bytes", peak(long), peak(short), 12

    costs = {}
    for kind, count in MIX.items():
        problems = [problem[:3] for problem in cases(kind, count, seed="held out")]
        ours = sum(minimize(*problem, method="adaptive").evaluations for problem in problems)
        costs[kind] = ours, sum(scipy(*problem).nfev for problem in problems)
        yield f"adaptive / SciPy bounded, evaluations, {kind}", *costs[kind], 0.95
    yield "adaptive / SciPy bounded, evaluations, all", *map(sum, zip(*costs.values(), strict=True)), 0.65

    methods, tolerances = read_methods(",".join([*USUAL, "adaptive"])), read_tolerances("1e-1..1e-7")
    looked, compared = fastest(
        lambda: review(minimize(*FORMULA)), lambda: list(study(pose(*FORMULA), methods, tolerances)), rounds=5
    )
    yield "a run and its review / 50 ms", looked, 0.05, 1
    yield "ten methods at seven tolerances / 1 s", compared, 1, 1


def whole_process():
    script = "from math import *; from scipy.optimize import minimize_scalar as m; "
    script += "print(m(lambda x: sin(x) - log(x * x) - 1, bounds=(0.1, 6.333)))"
    commands = ["-m", "lineopt_tui", "run", *map(str, FORMULA)], ["-c", script]
    jobs = (lambda c=c: subprocess.run([sys.executable, *c], capture_output=True, check=True) for c in commands)
    yield "lineopt run / a SciPy one-liner, s", *fastest(*jobs, rounds=7), 0.5
