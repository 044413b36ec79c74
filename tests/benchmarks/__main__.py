"""Each figure is a ratio to a peer, measured in the same run. Name groups to run only those: solver, process, screen."""

import sys

from . import screen, solver

GROUPS = {"solver": solver.in_process, "process": solver.whole_process, "screen": screen.figures}

missed = 0
for name in sys.argv[1:] or GROUPS:
    for what, ours, theirs, target in GROUPS[name]():
        missed += (is_missed := ours > target * theirs)
        print(
            f"{what:52}{ours / theirs:6.2f}  (at most {target}; {ours:.3g} against {theirs:.3g}){'  MISSED' * is_missed}"
        )
sys.exit(missed > 0)
