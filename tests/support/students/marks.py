"""How `lineopt check` fares on a student's homework."""

from lineopt_core.checking.audit import audit
from lineopt_core.documents.check import audit_record
from lineopt_core.errors import InputError
from lineopt_core.inputs.problem import read_problem

from . import student

ACCUSED, PASSED = "a right table accused", "a wrong table called right"
FOUND, UNSURE = "named or located", "neither named nor located"


def outcome(seed: int) -> str:
    work = student(seed)
    problem = read_problem(work.formula, repr(work.a), repr(work.b), maximize=work.maximize)
    try:
        record = audit_record(audit(work.text.encode(), problem, eps=work.eps))
    except InputError:
        return UNSURE
    lines = [fault["line"] for fault in record["faults"]]
    if not work.slip:
        return ACCUSED if lines else FOUND if record["method"] in work.methods else UNSURE
    if record["verdict"] == "right":
        return PASSED
    return FOUND if lines and work.lines[0] <= lines[0] <= work.lines[1] else UNSURE
