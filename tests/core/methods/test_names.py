import pytest

from lineopt_core import InputError
from lineopt_core.inputs.lists import read_methods
from lineopt_core.methods import METHODS, method_named


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("Golden-Section search", "golden"),
        ("golden_section", "golden"),
        ("GSS", "golden"),
        ("Метод золотого сечения", "golden"),
        ("дихотомия", "dichotomy"),
        ("Newton–Raphson", "newton"),
        ("Brent’s method", "brent"),
        ("interval halving", "halving"),
        ("тернарный поиск", "ternary"),
        ("Davidon’s method", "cubic"),
        ("метод касательных", "tangents"),
    ],
)
def test_usual_names(typed, name):
    assert method_named(typed).name == name


def test_no_two_methods_share_a_name():
    for method in METHODS.values():
        assert {method_named(name) for name in (method.name, str(method.title), *method.aliases)} == {method}


@pytest.mark.parametrize(("typed", "said"), [("golden sektion", "Did you mean golden"), ("method", "Choose from")])
def test_a_near_miss_is_not_guessed(typed, said):
    with pytest.raises(InputError, match=said):
        method_named(typed)


def test_a_list_is_parted_by_commas_or_spaces():
    names = [method.name for method in read_methods("golden section, brent spi,gss,")]
    assert names == ["golden", "brent", "spi"]
