"""Random formulas, each with its value by mpmath at 50 digits. It shares no code with lineopt."""

import mpmath
from mpmath import mp

mp.dps = 50
ONE_ARGUMENT = {
    **{
        name: getattr(mpmath, name)
        for name in ["sqrt", "exp", "expm1", "ln", "log1p", "log10", "sin", "cos", "tan", "sinh", "cosh", "tanh"]
    },
    **{
        name: getattr(mpmath, name)
        for name in ["asin", "acos", "atan", "asinh", "acosh", "atanh", "erf", "floor", "ceil", "sign", "cot", "sec"]
    },
    "abs": abs,
    "gamma": mpmath.gamma,
    "log2": lambda u: mpmath.log(u, 2),
    "cbrt": lambda u: mpmath.sign(u) * mpmath.cbrt(abs(u)),
}
TWO_ARGUMENTS = {
    "({} + {})": lambda u, v: u + v,
    "({} - {})": lambda u, v: u - v,
    "({} * {})": lambda u, v: u * v,
    "({} / {})": lambda u, v: u / v,
    "(({})^({}))": lambda u, v: u**v,
    "max({}, {})": max,
    "min({}, {})": min,
}
CONSTANTS = ["0.1", "0.3", "1", "2", "3", "2.5", "7", "1e-200", "1e16", "800", "0.12345678901234567891", "pi", "e"]
_HUGE = mpmath.mpf("1e5000")  # mpmath would take for ever over the sine or the exponential of more


class NoValue(Exception):
    pass


def real(function, *arguments):
    try:
        value = function(*arguments)
    except (ArithmeticError, ValueError) as error:
        raise NoValue from error
    if isinstance(value, mpmath.mpc) or not abs(value) < _HUGE or 0 < abs(value) < 1 / _HUGE:
        raise NoValue
    return mpmath.mpf(value)


def formula(random, depth):
    """Its text, and a function that raises NoValue where it has none, or is too large to compute."""
    if depth == 0 or random.random() < 0.1:
        text = random.choice(["x"] * len(CONSTANTS) + CONSTANTS)
        return text, lambda x: x if text == "x" else +getattr(mp, text) if text.isalpha() else mpmath.mpf(text)
    left, u = formula(random, depth - 1)
    if random.random() < 0.15:
        n = random.choice([2, 3, 4, -1, -2])
        return f"(({left})^({n}))", lambda x: real(pow, u(x), n)
    if random.random() < 0.45:
        name = random.choice(list(ONE_ARGUMENT))
        return f"{name}({left})", lambda x: real(ONE_ARGUMENT[name], u(x))
    (right, v), pattern = formula(random, depth - 1), random.choice(list(TWO_ARGUMENTS))
    return pattern.format(left, right), lambda x: real(TWO_ARGUMENTS[pattern], u(x), v(x))


def sure_value(f, x, order=0):
    """None unless 50 digits and 500 agree, which they do not where rounding decides a floor or a sign."""
    try:
        values = []
        for digits in (50, 500):
            with mp.workdps(digits):
                values.append(mpmath.diff(f, mpmath.mpf(x), order) if order else f(mpmath.mpf(x)))
    except NoValue:
        return None
    return values[1] if abs(values[0] - values[1]) <= 1e-42 * abs(values[1]) else None


def as_mpmath(bound):
    if not bound.is_finite():
        return mpmath.inf if bound > 0 else -mpmath.inf
    mantissa, exponent = bound.man_exp()
    return mpmath.ldexp(int(mantissa), int(exponent))
