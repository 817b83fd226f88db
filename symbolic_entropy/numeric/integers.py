"""Big integers: the faster type where it is installed, and text of any length."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import gcd as _python_gcd
from numbers import Rational

try:
    import gmpy2
except ImportError:
    gmpy2 = None

# With the `fast` extra these are GMP's. They act as int and Fraction do, and stay inside loops.
big: Callable[[int], int] = gmpy2.mpz if gmpy2 else int
gcd: Callable[..., int] = gmpy2.gcd if gmpy2 else _python_gcd

# No setting of the interpreter's limit refuses 640 digits.
_SAFE_DIGITS = 600
_SAFE_BITS = 1990


@lru_cache(maxsize=256)
def power_of_ten(exponent: int) -> int:
    """10**exponent, remembered.

    >>> power_of_ten(3)
    1000
    """
    return 10**exponent


def integer_text(value: int) -> str:
    """`str(value)` at any length, whatever the interpreter's digit limit.

    >>> len(integer_text(10**5000))
    5001
    """
    if value.bit_length() <= _SAFE_BITS:
        return str(value)
    if gmpy2:
        return gmpy2.mpz(value).digits()
    if value < 0:
        return "-" + integer_text(-value)
    half = _SAFE_DIGITS // 2
    while half * 10 < value.bit_length():
        half *= 2
    high, low = divmod(value, power_of_ten(half))
    return integer_text(high) + integer_text(low).zfill(half)


def text_integer(text: str) -> int:
    """`int(text)` at any length, for digits with an optional minus sign.

    >>> text_integer("1" + "0" * 5000) == 10**5000
    True
    """
    if len(text) <= _SAFE_DIGITS:
        return int(text)
    if gmpy2:
        return int(gmpy2.mpz(text, 10))
    if text[0] == "-":
        return -text_integer(text[1:])
    half = _SAFE_DIGITS
    while 2 * half < len(text):
        half *= 2
    return text_integer(text[:-half]) * power_of_ten(half) + text_integer(text[-half:])


def ratio_text(numerator: int, denominator: int) -> str:
    """A fraction in lowest terms, as text of any length.

    >>> ratio_text(-7, 12), ratio_text(3, 1)
    ('-7/12', '3')
    """
    top = integer_text(numerator)
    return top if denominator == 1 else f"{top}/{integer_text(denominator)}"


def coprime_fraction(numerator: int, denominator: int) -> Fraction:
    """A Fraction from terms known to be lowest, without the gcd that dwarfs all other work.

    >>> coprime_fraction(7, 12)
    Fraction(7, 12)
    """
    return Fraction(_Lowest(int(numerator), int(denominator)))  # type: ignore[call-overload]


class _Lowest:
    """Fraction copies the terms of any `numbers.Rational` as they are."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: int, denominator: int) -> None:
        self.numerator, self.denominator = numerator, denominator


Rational.register(_Lowest)
