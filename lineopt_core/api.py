"""The public functions. `minimize` and `steps` take the arguments of `pose`."""

from collections.abc import Callable, Iterator
from functools import wraps
from typing import TYPE_CHECKING, ParamSpec, TypeVar

from lineopt_core.inputs.settings import pose
from lineopt_core.search.driver import Driver, Run, solve
from lineopt_core.search.problem import Problem
from lineopt_core.search.step import Step

if TYPE_CHECKING:
    from lineopt_core.analysis.review import Review

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _taking(
    read: Callable[Arguments, Problem],
) -> Callable[[Callable[[Problem], Result]], Callable[Arguments, Result]]:
    def decorate(use: Callable[[Problem], Result]) -> Callable[Arguments, Result]:
        @wraps(read, assigned=())  # help() shows the arguments of `read`
        @wraps(use)
        def public(*args: Arguments.args, **options: Arguments.kwargs) -> Result:
            return use(read(*args, **options))

        return public

    return decorate


@_taking(pose)
def minimize(problem: Problem) -> Run:
    """Run a method on f, a formula or a callable, to its end. Bad input raises InputError."""
    return solve(problem)


@_taking(pose)
def steps(problem: Problem) -> Iterator[Step]:
    """The steps of `minimize`, one at a time: f is called only as they are drawn."""
    return Driver(problem).steps()


def review(run: Run) -> "Review":
    """Look at f independently, with some ten thousand evaluations, for the run's `warnings` and its real `error`."""
    from lineopt_core.analysis.review import review  # NumPy is imported only when it is needed

    return review(run)
