"""A statement together with its proof, checked when it is first asked for."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from symbolic_entropy.proof import ProofError, Statement, Theorem, equation


@dataclass(frozen=True, eq=False)
class Lemma:
    statement: Statement
    prove: Callable[[Statement], Theorem]

    def __call__(self) -> Theorem:
        return _checked(self)


@cache
def _checked(lemma: Lemma) -> Theorem:
    theorem = lemma.prove(lemma.statement)
    if type(theorem) is not Theorem or theorem.statement != lemma.statement or theorem.assumes:
        raise ProofError(f"the proof of {lemma.statement.name} proves something else")
    return theorem


def lemma(
    name: str, lhs: object, rhs: object, *hypotheses: object
) -> Callable[[Callable[[Statement], Theorem]], Lemma]:
    """Decorate the proof of lhs = rhs. The name is how other proofs' reasons refer to it."""
    statement = equation(lhs, rhs, *hypotheses, name=name)
    return lambda prove: Lemma(statement, prove)
