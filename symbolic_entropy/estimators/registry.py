"""The estimators by name, and which combinations of options exist."""

from difflib import get_close_matches
from fractions import Fraction

from symbolic_entropy.errors import InputError, quoted
from symbolic_entropy.estimators.balanced import Balanced, WolpertWolf
from symbolic_entropy.estimators.base import Estimator
from symbolic_entropy.estimators.grassberger_1988 import Grassberger1988
from symbolic_entropy.estimators.grassberger_2003 import (
    Grassberger2003,
    Grassberger2003Log,
    Schurmann,
)
from symbolic_entropy.estimators.low_bias import LowBias
from symbolic_entropy.estimators.mesh import read_mesh
from symbolic_entropy.estimators.naive import Miller, MillerMadow, Naive
from symbolic_entropy.estimators.quantity import POWER, read_parameter, read_quantity
from symbolic_entropy.readers.numbers import read_integer, read_rationals

MAX_STATES = 10**100
MAX_WEIGHT = 10**18

ESTIMATORS: dict[str, type[Estimator]] = {
    family.name: family
    for family in (
        Balanced,
        WolpertWolf,
        LowBias,
        Naive,
        Miller,
        MillerMadow,
        Grassberger1988,
        Grassberger2003,
        Grassberger2003Log,
        Schurmann,
    )
}


def family_named(name: object) -> type[Estimator]:
    """The class of an estimator; its `options` and the keys of its `templates` say what it takes.

    >>> family_named("wolpert-wolf").options, list(family_named("miller").templates)
    (('states',), ['shannon'])
    """
    key = str(name).lower().replace("_", "-").replace("ü", "u")
    if key in ESTIMATORS:
        return ESTIMATORS[key]
    close = get_close_matches(key, ESTIMATORS, 1)
    hint = f" (did you mean {close[0]}?)" if close else ""
    raise InputError(f"unknown estimator {quoted(name)}{hint}; choose from {', '.join(ESTIMATORS)}")


def _read_weight(weight: object) -> tuple[Fraction, Fraction]:
    pair = read_rationals(weight, "weight")
    if len(pair) != 2 or min(pair) <= 0:
        raise InputError(f"weight must be two positive numbers A,B, not {quoted(weight)}")
    a, b = (read_parameter(value, "weight", MAX_WEIGHT) for value in pair)
    return a, b


def estimator(
    name: object,
    *,
    q: object = None,
    h: object = None,
    weight: object = None,
    states: object = None,
    mesh: object = None,
) -> Estimator:
    """The named estimator of Σ -p ln p, of Σ p^q or of Σ h(p), with options as users give them.

    A combination that does not exist is an InputError that names those that do.

    >>> estimator("balanced", q=2, weight="1/2,1/2").exact(1, 3)
    3/16
    """
    family, quantity = family_named(name), read_quantity(q=q, h=h)
    if quantity.kind not in family.templates:
        others = [key for key, other in ESTIMATORS.items() if quantity.kind in other.templates]
        wanted = "h = p^q" if quantity.kind == POWER else "a general h"
        raise InputError(f"{family.name} has no form for {wanted}; these do: {', '.join(others)}")
    for option, value in {"weight": weight, "states": states, "mesh": mesh}.items():
        if value is not None and option not in family.options:
            others = [key for key, other in ESTIMATORS.items() if option in other.options]
            raise InputError(f"{family.name} takes no {option}; only {', '.join(others)} does")
    return family(
        quantity,
        None if weight is None else _read_weight(weight),
        None if states is None else read_integer(states, "states", 1, MAX_STATES),
        None if mesh is None else read_mesh(mesh),
    )
