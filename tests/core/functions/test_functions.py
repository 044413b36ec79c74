import math

import numpy as np
import pytest

from lineopt_core import minimize, parse, review
from lineopt_core.documents.run import run_sheet
from lineopt_core.documents.writers.formats import ENDINGS, Style, written
from lineopt_core.functions import FormulaFunction, PythonFunction


@pytest.mark.parametrize("f", [FormulaFunction(parse("ln x")), PythonFunction(math.log)])
def test_every_kind_has_values_on_an_array_and_nan_where_it_has_none(f):
    assert f.on_array(np.array([-1.0, 1.0, math.e])) == pytest.approx([math.nan, 0, 1], nan_ok=True)


def test_a_complex_value_is_no_value():
    assert minimize(lambda x: x**0.5, -2, 1).status == "undefined"


@pytest.mark.parametrize("format", ENDINGS)
def test_a_run_on_a_callable_can_be_written(format):
    run = minimize(math.cos, 0, 6)
    assert "3.14159" in written(run_sheet(run, review(run)), Style(format))
