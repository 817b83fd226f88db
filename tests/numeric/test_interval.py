import operator
from fractions import Fraction

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from symbolic_entropy.numeric.interval import Imprecise, Interval, UndefinedError

ends = st.integers(-(2**70), 2**70) | st.integers(-3, 3)
intervals = st.builds(
    lambda a, b, exponent, precision: Interval(min(a, b), max(a, b), exponent, precision),
    ends,
    ends,
    st.integers(-200, 200),
    st.integers(2, 80),
)


@pytest.mark.parametrize("join", [operator.add, operator.sub, operator.mul, operator.truediv])
@given(x=intervals, y=intervals)
def test_arithmetic_holds_every_corner(join, x, y):
    if join is operator.truediv and 0 in y:
        with pytest.raises((Imprecise, UndefinedError)):
            x / y
        return
    result = join(x, y)
    assert all(join(a, b) in result for a in x.bounds() for b in y.bounds())


@given(intervals, st.integers(0, 7))
def test_powers_hold_both_ends_and_zero(x, count):
    members = [*x.bounds(), *([0] if 0 in x else [])]
    assert all(member**count in x**count for member in members)


@given(st.fractions(), st.integers(2, 100))
def test_a_fraction_is_enclosed_tightly(value, precision):
    low, high = Interval.of(value, precision).bounds()
    assert low <= value <= high
    assert high - low <= abs(value) * Fraction(8, 2**precision)


@pytest.mark.parametrize("name", ["exp", "log", "sin", "cos"])
@given(low=st.integers(1, 2**40), width=st.integers(0, 2**34))
def test_functions_hold_ends_and_middle(name, low, width):
    low_end, high_end = getattr(Interval(low, low + width, -34, 64), name)().bounds()
    with mpmath.workprec(600):
        for point in (2 * low, 2 * low + width, 2 * (low + width)):
            value = getattr(mpmath, name)(mpmath.ldexp(point, -35))
            assert mpmath.fdiv(*low_end.as_integer_ratio()) <= value
            assert value <= mpmath.fdiv(*high_end.as_integer_ratio())


@pytest.mark.parametrize("centre", [Fraction(1, 4), Fraction(1, 2), Fraction(1), Fraction(2)])
def test_log_just_above_a_power_of_two(centre):
    x = centre + Fraction(1, 2**300)
    assert x in Interval.of(x, 310).log().exp()


def test_a_logarithm_tells_a_doubt_from_a_certainty():
    with pytest.raises(Imprecise):
        Interval(-1, 1, 0, 64).log()
    with pytest.raises(UndefinedError):
        Interval(-2, -1, 0, 64).log()
