import pickle
import sys
from decimal import Context, Decimal
from fractions import Fraction

import mpmath
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from symbolic_entropy.errors import LimitError
from symbolic_entropy.numeric.base_ten import BaseTenFraction
from symbolic_entropy.numeric.integers import integer_text, text_integer
from symbolic_entropy.numeric.interval import Interval
from symbolic_entropy.numeric.rounding import Rounded, nearest_double, round_decimal

ties = st.builds(lambda m, e: m * Fraction(10) ** e, st.integers(-9999, 9999), st.integers(-30, 30))


@given(st.fractions() | ties, st.integers(1, 4) | st.integers(1, 60))
@example(Fraction(9995, 1000), 3)
@example(Fraction(9985, 1000), 3)
@example(Fraction(10**20 - 1), 5)
def test_rounding_is_that_of_the_decimal_module(value, digits):
    expected = Context(prec=digits).divide(value.numerator, value.denominator)
    text = round_decimal(value, digits)
    assert Decimal(text) == expected
    assert len(Decimal(text).as_tuple().digits) == (digits if value else 1)
    assert round_decimal(lambda bits: Interval.of(value, bits), digits, lambda: value) == text


@pytest.mark.parametrize(("side", "expected"), [(1, "0.3"), (-1, "0.2")])
def test_precision_rises_beside_a_tie(side, expected):
    value = Fraction(1, 4) + Fraction(side, 10**900)
    assert round_decimal(lambda bits: Interval.of(value, bits), 1) == expected


def test_a_double_is_not_rounded_twice():
    just_above_a_tie = 1 + Fraction(1, 2**53) + Fraction(1, 3**400)
    assert nearest_double(lambda bits: Interval.of(just_above_a_tie, bits)) == 1 + 2**-52
    assert nearest_double(1 + Fraction(1, 2**53)) == 1
    assert nearest_double(lambda bits: Interval.of(Fraction(2, 3 * 2**1074), bits)) == 5e-324


@pytest.mark.parametrize("exponent", [309, -325, 5000, -5000])
def test_outside_the_doubles_is_an_error(exponent):
    value = Fraction(10) ** exponent
    for given_as in (value, lambda bits: Interval.of(-value, bits)):
        with pytest.raises(LimitError, match="range of a double"):
            nearest_double(given_as)


@pytest.mark.parametrize("length", [599, 600, 601, 1200, 4300, 4301, 20_000])
def test_integers_of_any_length(length):
    limit = sys.get_int_max_str_digits()
    for value in (10**length, -(10**length) + 1, 7 ** (length * 6 // 5)):
        assert integer_text(value) == str(Decimal(value))
        assert text_integer(str(Decimal(value))) == value
    assert sys.get_int_max_str_digits() == limit


@given(st.fractions(), st.fractions(Fraction(1, 99), 99, max_denominator=99), st.integers(1, 9))
def test_base_ten_fractions_act_as_fractions(value, short, common):
    held, (top, bottom) = BaseTenFraction.of(value), short.as_integer_ratio()
    assert str(held.times(top * common, bottom * common)) == str(value * short)
    assert str(held.minus(top, bottom)) == str(value - short)


def test_a_rounded_number_keeps_its_digits_and_is_an_mpf():
    text = "0." + "142857" * 10
    number = pickle.loads(pickle.dumps(Rounded(text)))
    assert str(number) == repr(number) == f"{number}" == text
    assert isinstance(number, mpmath.mpf)
    with mpmath.workdps(80):
        assert abs(number - mpmath.mpf(text)) < 1e-70
