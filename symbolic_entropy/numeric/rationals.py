"""Long exact sums and products, by halving so that the big numbers meet last."""

from fractions import Fraction


def _product(first: int, step: int, count: int) -> int:
    if count > 16:
        half = count // 2
        return _product(first, step, half) * _product(first + half * step, step, count - half)
    result = 1
    for index in range(count):
        result *= first + index * step
    return result


def rising(x: Fraction, count: int) -> Fraction:
    """Γ(x + count) / Γ(x). A pole, possible for count < 0, raises ZeroDivisionError.

    >>> rising(Fraction(1, 2), 3), rising(Fraction(4), -2)
    (Fraction(15, 8), Fraction(1, 6))
    """
    if count < 0:
        return 1 / rising(x + count, -count)
    return Fraction(_product(x.numerator, x.denominator, count), x.denominator**count)


def reciprocal_sum(x: Fraction, count: int, power: int = 1) -> Fraction:
    """Σ (x + k)**-power over 0 <= k < count; for count < 0, minus that over count <= k < 0.

    >>> reciprocal_sum(Fraction(1), 4)
    Fraction(25, 12)
    """
    if count < 0:
        return -reciprocal_sum(x + count, -count, power)
    if count > 8:
        half = count // 2
        return reciprocal_sum(x, half, power) + reciprocal_sum(x + half, count - half, power)
    return sum(((x + k) ** -power for k in range(count)), Fraction(0))


def bit_size(x: Fraction) -> int:
    """The bits of numerator and denominator together.

    >>> bit_size(Fraction(3, 4))
    5
    """
    return x.numerator.bit_length() + x.denominator.bit_length()
