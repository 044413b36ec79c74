"""Each figure is a ratio to a peer in the same run. The groups to name: solver, process, screen, check, descent."""

import compileall
import sys

from . import check, descent, screen, solver

GROUPS = {
    "solver": solver.in_process,
    "process": solver.whole_process,
    "screen": screen.figures,
    "check": check.figures,
    "descent": descent.figures,
}

# As an installation does. The peers are compiled, and PYTHONDONTWRITEBYTECODE would leave our own source not so.
for package in ("lineopt_core", "lineopt_tui"):
    compileall.compile_dir(package, quiet=1)

missed = 0
for name in sys.argv[1:] or GROUPS:
    for what, ours, theirs, target in GROUPS[name]():
        missed += (is_missed := ours > target * theirs)
        figures = f"{ours / theirs:5.2f}  (at most {target}; {ours:.3g} against {theirs:.3g})"
        print(f"{what:50}{figures}{'  MISSED' * is_missed}")
sys.exit(missed > 0)
