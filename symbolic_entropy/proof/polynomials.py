"""The zero test for a rational function of symbols."""

from collections import Counter
from collections.abc import Mapping
from functools import lru_cache

from sympy import QQ, Expr, Symbol, ordered
from sympy.polys.rings import PolyElement, PolyRing

from symbolic_entropy.proof.terms import ProofError

MAX_MULTIPLICATIONS = 400_000

Quotient = tuple[PolyElement, Counter[PolyElement]]


@lru_cache(maxsize=100)
def _ring(size: int) -> PolyRing:
    return PolyRing([f"x{index}" for index in range(size + 1)], QQ)


class _Arithmetic:
    """Quotients with factored denominators, which need no greatest common divisor."""

    def __init__(self, symbols: list[Symbol]) -> None:
        self.ring = _ring(len(symbols))
        self.generators = dict(zip(symbols, self.ring.gens, strict=False))
        self.work = 0

    def times(self, value: PolyElement, factors: Counter[PolyElement]) -> PolyElement:
        for factor in factors.elements():
            self.work += 1 + len(value) * len(factor)
            if self.work > MAX_MULTIPLICATIONS:
                raise ProofError("the expression is too large for the normal form")
            value = value * factor
        return value

    def quotient(self, term: Expr) -> Quotient:
        if term.is_Rational:
            return self.ring(QQ(int(term.p), int(term.q))), Counter()
        if term.is_Symbol:
            return self.generators[term], Counter()
        if term.is_Pow and term.exp.is_Integer:
            top, bottom = self.quotient(term.base)
            power = abs(int(term.exp))
            above, below = Counter({top: power}), Counter({f: k * power for f, k in bottom.items()})
            if term.exp < 0:
                above, below = below, above
            return self.times(self.ring.one, above), below
        if not (term.is_Add or term.is_Mul):
            raise ProofError(f"{term} is not a rational function")
        parts = [self.quotient(part) for part in term.args]
        common: Counter[PolyElement] = Counter()
        for _, bottom in parts:
            common = common | bottom if term.is_Add else common + bottom
        if term.is_Mul:
            return self.times(self.ring.one, Counter(top for top, _ in parts)), common
        tops = (self.times(top, common - bottom) for top, bottom in parts)
        return sum(tops, self.ring.zero), common


def is_zero(term: Expr, roots: Mapping[Symbol, Expr]) -> bool:
    """Whether the term is 0 wherever its denominators are not, given that each `roots[u]` is 0."""
    if term.is_Rational:
        return term == 0
    others = term.free_symbols.union(*(item.free_symbols for item in roots.values())) - {*roots}
    # With the roots first, division lowers their powers.
    arithmetic = _Arithmetic([*reversed([*roots]), *ordered(others)])
    numerator = arithmetic.quotient(term)[0]
    if numerator and roots:
        relations = [arithmetic.quotient(item)[0] for item in roots.values()]
        numerator = numerator.rem([item for item in relations if item])
    return not numerator
