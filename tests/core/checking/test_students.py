"""A sample of the generated students; `make bench ARGS=check` marks a thousand."""

from collections import Counter

import pytest

from tests.support.students.marks import ACCUSED, FOUND, PASSED, outcome

CLASS = 20


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 100, CLASS))
def test_no_right_table_is_accused_and_no_wrong_one_called_right(first):
    outcomes = Counter(map(outcome, range(first, first + CLASS)))
    assert (outcomes[ACCUSED], outcomes[PASSED]) == (0, 0)
    assert outcomes[FOUND] >= CLASS - 1
