"""Machine-checked derivations and exact coefficients of small-sample entropy estimators."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "1.0.0"

__all__ = [
    "InputError", "audit", "check", "check_table", "derive", "errata", "estimate", "figure",
    "inverse", "load", "proof", "read_counts", "risk", "show", "table", "verify",
]  # fmt: skip

if TYPE_CHECKING:
    from symbolic_entropy import proof
    from symbolic_entropy.analysis.audit import audit
    from symbolic_entropy.analysis.check import check
    from symbolic_entropy.analysis.check_table import check_table
    from symbolic_entropy.analysis.derivations import show
    from symbolic_entropy.analysis.estimate import estimate
    from symbolic_entropy.analysis.figures import figure
    from symbolic_entropy.analysis.risk import risk
    from symbolic_entropy.analysis.verify import errata, verify
    from symbolic_entropy.errors import InputError
    from symbolic_entropy.estimators.inverse import inverse
    from symbolic_entropy.estimators.load import load
    from symbolic_entropy.estimators.table import table
    from symbolic_entropy.readers.counts import read_counts
    from symbolic_entropy.theory.derive import derive

# Names load on first use, so that importing the package costs nothing and proves nothing.
_HOMES = {
    "InputError": "errors",
    "audit": "analysis.audit",
    "check": "analysis.check",
    "check_table": "analysis.check_table",
    "derive": "theory.derive",
    "errata": "analysis.verify",
    "estimate": "analysis.estimate",
    "figure": "analysis.figures",
    "inverse": "estimators.inverse",
    "load": "estimators.load",
    "read_counts": "readers.counts",
    "risk": "analysis.risk",
    "show": "analysis.derivations",
    "table": "estimators.table",
    "verify": "analysis.verify",
}


def __getattr__(name: str) -> Any:
    if name == "proof":
        return import_module(f"{__name__}.proof")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
