"""Machine-checked derivations and exact coefficients of small-sample entropy estimators."""

from importlib import import_module
from typing import Any

__version__ = "1.0.0"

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

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
