"""Grassberger's estimator of 2003 and Schürmann's variant. An unobserved state has χ_0 = 0.

Grassberger, arXiv:physics/0307138, as Eqs. 16 and 17 of Bonachela, Hinrichsen and Muñoz (2008);
Schürmann, J. Phys. A 37 (2004) L295.

All are χ_n = (n/N)(L - G_n), with G_n = ψ(n) + (-1)ⁿ I_n and I_n = ∫ t^(n-1)/(1+t) from 0 to a.
Since I_n + I_(n+1) = aⁿ/n, G_1 = -γ - ln(1 + a) and G_(n+1) = G_n + (1 - (-a)ⁿ)/n.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import log10
from typing import Any, ClassVar

from sympy import Expr, S, digamma, exp, log

from symbolic_entropy.estimators.base import Estimator
from symbolic_entropy.estimators.quantity import SHANNON
from symbolic_entropy.numeric import special
from symbolic_entropy.numeric.canonical import canonical
from symbolic_entropy.numeric.combination import Combination
from symbolic_entropy.numeric.enclose import enclose
from symbolic_entropy.numeric.interval import Interval, Real
from symbolic_entropy.numeric.rationals import reciprocal_sum
from symbolic_entropy.theory import formulas, symbols


class Schurmann(Estimator):
    """Eq. 16 with the integral taken up to a = exp(-1/2)."""

    name = "schurmann"
    source = "Schurmann (2004)"
    limit: ClassVar[Expr] = exp(-S.Half)
    leading: ClassVar[Expr] = digamma(symbols.N)
    templates = {SHANNON: formulas.SCHURMANN.subs(symbols.a, limit)}

    @property
    def first_n(self) -> int:
        return 1

    def exact_length(self, N: int) -> float:
        return 40 + N * (20 + 2 * log10(N))

    @property
    def _first_gap(self) -> Expr:
        """L - G_1."""
        return self.leading + S.EulerGamma + log(1 + self.limit)

    def combination(self, n: int, N: int) -> Combination:
        if n == 0:
            return Combination.of(0)
        gap = canonical(self._first_gap, {symbols.N: N})
        return (gap - self._rise(n)) * Fraction(n, N)

    def _rise(self, n: int) -> Combination:
        """G_n - G_1."""
        powers = {self.limit**k: Fraction((-1) ** (k + 1), k) for k in range(1, n)}
        return Combination(powers) + reciprocal_sum(Fraction(1), max(n - 1, 0))

    def enclosure(self, n: int, N: int, precision: int) -> Real:
        if n == 0:
            return Fraction(0)
        precision += N.bit_length()
        a = Interval.of(enclose(self.limit, precision), precision)
        gap = _integral(n, a) * (-1) ** ((n + 1) % 2)
        # At n = N the two ψ cancel, and would swamp an integral as small as a^N.
        if n < N or self.leading != digamma(symbols.N):
            gap += enclose(self.leading, precision, {symbols.N: N})
            gap -= special.digamma(Fraction(n), precision)
        return gap * Fraction(n, N)

    def combinations(self, N: int) -> Iterator[Combination]:
        gap = canonical(self._first_gap, {symbols.N: N})
        return _rows(N, Combination.of(0), gap, canonical(self.limit))

    def enclosures(self, N: int, precision: int) -> Iterator[Real]:
        precision += 2 * N.bit_length()
        gap = enclose(self._first_gap, precision, {symbols.N: N})
        return _rows(N, Fraction(0), gap, enclose(self.limit, precision))


class Grassberger2003(Schurmann):
    """Eq. 16: a = 1 and L = ψ(N)."""

    name = "grassberger-2003"
    source = "Grassberger (2003), as Eq. 16 of Bonachela, Hinrichsen and Munoz (2008)"
    limit = S.One
    templates = {SHANNON: formulas.GRASSBERGER_2003}

    def exact_length(self, N: int) -> float:
        return 40 + 1.2 * N

    def _rise(self, n: int) -> Combination:
        return Combination.of(reciprocal_sum(Fraction(1, 2), n // 2))


class Grassberger2003Log(Grassberger2003):
    """Eq. 17: a = 1 and L = ln N."""

    name = "grassberger-2003-log"
    source = "Grassberger (2003), as Eq. 17 of Bonachela, Hinrichsen and Munoz (2008)"
    leading = log(symbols.N)
    templates = {SHANNON: formulas.GRASSBERGER_2003_LOG}


def _rows(N: int, zero: Any, gap: Any, a: Any) -> Iterator[Any]:
    """χ_0 … χ_N, exact or enclosed as `gap` is. That starts at L - G_1."""
    yield zero
    power = -a
    for n in range(1, N + 1):
        yield gap * Fraction(n, N)
        gap += (power - 1) * Fraction(1, n)
        power *= -a


def _integral(n: int, a: Interval) -> Interval:
    """I_n = aⁿ/(n(1 + a)) Σ_k k! z^k/(n + 1)_k with z = a/(1 + a).

    Each term is under half the one before, so the rest is less than the last one taken.
    """
    z, k = a / (1 + a), 0
    total = term = Interval.of(1, a.precision)
    while term.magnitude() > -a.precision:
        k += 1
        term = term * z * k / (n + k)
        total += term
    return (total + term.either_sign()) * a**n / ((1 + a) * n)
