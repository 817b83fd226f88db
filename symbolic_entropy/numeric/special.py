"""Enclosures of Γ, ψ and ζ at real arguments, at a cost that does not grow with the argument.

Each shifts its argument up and sums the Euler-Maclaurin series. The derivatives of the summand
keep one sign, so the remainder is no larger than the last term taken (DLMF 2.10.1, 24.9.1).
The latest values are remembered, since every row of a table asks for the same ψ(N + 2).
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, lru_cache
from itertools import count

from symbolic_entropy.errors import LimitError
from symbolic_entropy.numeric.integers import big
from symbolic_entropy.numeric.interval import (
    Imprecise,
    Interval,
    Real,
    UndefinedError,
    euler_gamma,
    pi,
)

MAX_ZETA_ARGUMENT = 10_000
_GUARD = 24


@lru_cache(maxsize=4)
def _tangent_row(k: int) -> list[int]:
    """Row k of Brent and Harvey's triangle, which ends in the k-th tangent number."""
    if k == 1:
        return [big(1)]
    above = _tangent_row(k - 1)
    row = [(k - 1) * above[0]]
    for left, entry in zip(range(k - 2, -1, -1), [*above[1:], 0], strict=True):
        row.append(left * entry + (left + 2) * row[-1])
    return row


@cache
def _bernoulli(k: int) -> Fraction:
    """B_2k. Series ask for these in order, so each costs one row."""
    return Fraction((-1) ** (k - 1) * 2 * k * int(_tangent_row(k)[-1]), 4**k * (4**k - 1))


def _far_enough(precision: int) -> int:
    """Where the series starts. At high precision shifts are cheaper than Bernoulli numbers."""
    return precision // 2 if precision < 4000 else 2 * precision


def _refuse_pole(x: Real) -> None:
    if isinstance(x, Fraction) and x.denominator == 1 and x <= 0:
        raise UndefinedError("a pole of the Gamma function or of a derivative")


def _steps_up(x: Interval, target: int) -> int:
    """How many times to add 1 to reach `target`."""
    if x.magnitude() > 64:
        if x.sign() != 1:
            raise Imprecise
        return 0
    low, high = x.scaled(0)
    if high - low > 2:
        raise Imprecise
    return max(0, target - low)


def _series(first: Interval, ratio: Callable[[int], Interval], floor: int, least: int) -> Interval:
    """Σ B_2k t_k with its remainder, for t_1 = first and t_(k+1) = t_k ratio(k).

    It stops at a term below 2**floor, after at least `least` terms.
    """
    total, factor = first * 0, first
    for k in count(1):
        term = factor * _bernoulli(k)
        total += term
        if k >= least and (term.sign() == 0 or term.magnitude() < floor):
            break
        if k > least + first.precision:
            raise Imprecise
        factor *= ratio(k)
    return total + term.either_sign()


@lru_cache(maxsize=64)
def log_gamma(x: Real, precision: int) -> Interval:
    """ln Γ(x) for x > 0, to about 2**-precision absolutely.

    >>> 24 in log_gamma(Fraction(5), 64).exp()
    True
    """
    working = precision + _GUARD + min(max(0, Interval.of(x, 8).magnitude()), 4096)
    y = Interval.of(x, working)
    if y.sign() != 1:
        raise Imprecise if y.high > 0 else UndefinedError("ln Gamma of a number <= 0")
    steps, product = _steps_up(y, _far_enough(working)), Interval.of(1, working)
    for step in range(steps):
        product *= x + step
    y += steps
    square = 1 / (y * y)
    tail = _series(
        1 / (2 * y), lambda k: square * (k * (2 * k - 1)) / ((k + 1) * (2 * k + 1)), -working, 1
    )
    return (y - Fraction(1, 2)) * y.log() - y + (2 * pi(working)).log() / 2 + tail - product.log()


def gamma(x: Real, precision: int) -> Interval:
    """Γ(x).

    >>> (gamma(Fraction(-1, 2), 64) ** 2 - 4 * pi(64)).magnitude() < -55
    True
    """
    _refuse_pole(x)
    if Interval.of(x, precision).sign() == -1:
        angle = _angle(x, precision)
        return pi(precision + _GUARD) / (angle.sin() * gamma(1 - x, precision))
    return log_gamma(x + 1, precision).exp() / x


def _angle(x: Real, precision: int) -> Interval:
    return pi(precision + _GUARD) * (x % 2 if isinstance(x, Fraction) else x)


@lru_cache(maxsize=64)
def digamma(x: Real, precision: int) -> Interval:
    """ψ(x).

    >>> 1 in digamma(Fraction(10**12 + 1), 99) * 10**12 - digamma(Fraction(10**12), 99) * 10**12
    True
    """
    _refuse_pole(x)
    working = precision + _GUARD
    y = Interval.of(x, working)
    if y.sign() == -1:
        angle = _angle(x, precision)
        return digamma(1 - x, precision) - pi(working) * angle.cos() / angle.sin()
    if isinstance(x, Fraction) and x.denominator == 1 and x < 8 * working:
        low = sum((1 << working) // k for k in range(1, int(x)))
        return Interval(low, low + int(x), -working, working) - euler_gamma(working)
    steps, head = _steps_up(y, _far_enough(working)), Interval.of(0, working)
    for step in range(steps):
        head += 1 / (x + step)
    y += steps
    square = 1 / (y * y)
    tail = _series(square / 2, lambda k: square * k / (k + 1), -working, 1)
    return y.log() - 1 / (2 * y) - tail - head


@lru_cache(maxsize=64)
def hurwitz_zeta(s: Real, x: Real, precision: int) -> Interval:
    """ζ(s, x) = Σ (x + k)**-s over k >= 0, continued to all real s but 1.

    >>> (hurwitz_zeta(Fraction(2), Fraction(1), 64) - pi(64) ** 2 / 6).magnitude() < -55
    True
    """
    _refuse_pole(x)
    if s == 1:
        raise UndefinedError("the pole of the zeta function")
    working = precision + _GUARD
    order, y = Interval.of(s, working), Interval.of(x, working)
    for size in (abs(order), -y):
        if (size - MAX_ZETA_ARGUMENT).sign() == 1:
            raise LimitError(f"zeta or polygamma is past the limit of {MAX_ZETA_ARGUMENT}")
    if order.magnitude() > 16:
        raise Imprecise
    reach = abs(order).scaled(0)[1]
    steps, head = _steps_up(y, _far_enough(working) + reach), Interval.of(0, working)
    for step in range(steps):
        head += Interval.of(x + step, working) ** -s
    y += steps
    power, square = y**-s, 1 / (y * y)
    tail = _series(
        order * power / (2 * y),
        lambda k: square * (s + 2 * k - 1) * (s + 2 * k) / ((2 * k + 1) * (2 * k + 2)),
        power.magnitude() - working,
        1 if order.sign() == 1 else reach // 2 + 2,  # the remainder's integral must converge
    )
    return head + power * y / (s - 1) + power / 2 + tail
