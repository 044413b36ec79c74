"""`lineopt check` on a thousand generated students, against how many there are."""

from collections import Counter
from multiprocessing import Pool

from tests.support.students.marks import ACCUSED, PASSED, UNSURE, outcome

STUDENTS = 1000


def figures():
    with Pool() as pool:
        outcomes = Counter(pool.map(outcome, range(STUDENTS)))
    for what, limit in ((ACCUSED, 0), (PASSED, 0), (UNSURE, 0.05)):
        yield what, outcomes[what], STUDENTS, limit
