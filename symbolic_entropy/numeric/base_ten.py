"""Long fractions held in base ten, for recurrences whose every step is printed.

Turning a binary integer into digits costs far more than multiplying it by a short number. In
base ten both take linear time. `decimal` serves only as exact integer arithmetic here.
"""

from dataclasses import dataclass
from decimal import MAX_EMAX, MAX_PREC, Context, Decimal, Inexact, InvalidOperation
from fractions import Fraction
from math import gcd

from symbolic_entropy.numeric.integers import integer_text

_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, clamp=0, traps=[Inexact, InvalidOperation])
_times, _quotient = _EXACT.multiply, _EXACT.divide_int


def _cancel(long: Decimal, short: int) -> tuple[Decimal, int]:
    """The gcd, and before it `long` divided by that."""
    quotient, remainder = _EXACT.divmod(long, short)
    common = gcd(int(remainder), short)
    if common == 1:
        return long, 1
    return quotient if common == short else _quotient(long, common), common


@dataclass(slots=True)
class BaseTenFraction:
    """A fraction in lowest terms. Its operations take a short positive fraction as two integers.

    >>> print(BaseTenFraction.of(Fraction(25, 12)).minus(1, 4).times(6, 4))
    11/4
    """

    top: Decimal
    bottom: Decimal

    @staticmethod
    def of(value: Fraction) -> "BaseTenFraction":
        """The one conversion from binary."""
        return BaseTenFraction(*(Decimal(integer_text(x)) for x in value.as_integer_ratio()))

    def times(self, top: int, bottom: int) -> "BaseTenFraction":
        """The product with top/bottom."""
        common = gcd(top, bottom)
        top, bottom = top // common, bottom // common
        upper, left = _cancel(self.top, bottom)
        lower, right = _cancel(self.bottom, top)
        return BaseTenFraction(_times(upper, top // right), _times(lower, bottom // left))

    def minus(self, top: int, bottom: int) -> "BaseTenFraction":
        """The difference with top/bottom, which is in lowest terms (Knuth, TAOCP 4.5.1)."""
        share, common = _cancel(self.bottom, bottom)
        upper = _EXACT.subtract(_times(self.top, bottom // common), _times(share, top))
        upper, again = _cancel(upper, common)
        return BaseTenFraction(upper, _times(share, bottom // again))

    def __str__(self) -> str:
        if not self.top:
            return "0"
        return str(self.top) if self.bottom == 1 else f"{self.top!s}/{self.bottom!s}"
