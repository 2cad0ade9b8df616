"""Machine-checked derivations, certified numerics and a LaTeX referee.

Each name is imported when it is first used, so that `solve` does not pay for SymPy or z3.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._version import __version__

if TYPE_CHECKING:
    from ._errors import InputError
    from .checking import check
    from .numerics.drawing import figures
    from .numerics.rounding import Enclosure
    from .numerics.simulation import Estimate, Simulation, simulate
    from .numerics.solution import Solution, solve
    from .reporting import appendix, report
    from .numerics.tables import Table, table

__all__ = [
    "Enclosure",
    "Estimate",
    "InputError",
    "Simulation",
    "Solution",
    "Table",
    "__version__",
    "appendix",
    "check",
    "figures",
    "report",
    "simulate",
    "solve",
    "table",
]

_HOME = {
    "Enclosure": ".numerics.rounding",
    "Estimate": ".numerics.simulation",
    "InputError": "._errors",
    "Simulation": ".numerics.simulation",
    "Solution": ".numerics.solution",
    "Table": ".numerics.tables",
    "appendix": ".reporting",
    "check": ".checking",
    "figures": ".numerics.drawing",
    "report": ".reporting",
    "simulate": ".numerics.simulation",
    "solve": ".numerics.solution",
    "table": ".numerics.tables",
}


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(_HOME[name], __name__), name)
    return value


def __dir__() -> list[str]:
    return sorted(__all__)
