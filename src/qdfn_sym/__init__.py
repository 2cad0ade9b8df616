"""Machine-checked derivations, certified numerics and a LaTeX referee.

Each name is imported when it is first used, so that `solve` does not pay for SymPy or z3.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._version import __version__

if TYPE_CHECKING:
    from ._errors import InputError
    from .numerics.rounding import Enclosure
    from .numerics.solution import Solution, solve

__all__ = [
    "Enclosure",
    "InputError",
    "Solution",
    "__version__",
    "solve",
]

_HOME = {
    "Enclosure": ".numerics.rounding",
    "InputError": "._errors",
    "Solution": ".numerics.solution",
    "solve": ".numerics.solution",
}


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(_HOME[name], __name__), name)
    return value


def __dir__() -> list[str]:
    return sorted(__all__)
