"""Arb's working precision, which is one global for all threads, and small helpers for balls."""

import os
import threading
from collections.abc import Callable
from fractions import Fraction
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from flint import arb, ctx, fmpq

_P = ParamSpec("_P")
_T = TypeVar("_T")

_lock: Any = threading.RLock()


def _unlock_in_child() -> None:
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):  # the thread that held the lock does not exist in a forked child
    os.register_at_fork(after_in_child=_unlock_in_child)


class precision:
    """`with precision(bits):` works to that many bits, one thread at a time, and leaves Arb's context as it was."""

    __slots__ = ("_before", "_bits", "_held")

    def __init__(self, bits: int) -> None:
        self._bits = bits

    def __enter__(self) -> None:
        self._held = None if _lock._is_owned() else _lock
        if self._held:
            self._held.acquire()
        self._before, ctx.prec = ctx.prec, self._bits

    def __exit__(self, *_: object) -> None:
        ctx.prec = self._before
        if self._held:
            self._held.release()


def interruptible(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Ctrl-C can land inside `precision` itself. Around a whole computation, this still restores the lock and Arb."""

    @wraps(function)
    def guarded(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        with _lock:
            before = ctx.prec
            try:
                return function(*args, **kwargs)
            finally:
                ctx.prec = before

    return guarded


class lazy:
    """`functools.cached_property` without the lock that it has in Python 3.11, which would deadlock with ours."""

    def __init__(self, compute: Callable[[Any], Any]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, owner: Any, _: type | None = None) -> Any:
        return self if owner is None else owner.__dict__.setdefault(self._compute.__name__, self._compute(owner))


def rational(x: Fraction | fmpq | int) -> fmpq:
    return x if isinstance(x, fmpq) else fmpq(x.numerator, x.denominator)


def log2(x: arb | fmpq) -> int:
    """The binary logarithm of |x| to within 1, far beyond the range of floats too. It only steers the work."""
    if isinstance(x, fmpq):
        return x.p.bit_length() - x.q.bit_length()
    mantissa, exponent = x.abs_upper().man_exp()
    return mantissa.bit_length() + int(exponent)


def power_of_two(exponent: int) -> arb:
    return arb((1, exponent))


def within(radius: arb) -> arb:
    """A ball that holds every number no larger than `radius` in size."""
    return arb(0, radius.abs_upper())


def shortened(x: arb, bits: int) -> arb:
    """An exact number of at most `bits` bits, near x."""
    mantissa, exponent = x.mid().man_exp()
    excess = max(0, mantissa.bit_length() - bits)
    return arb((mantissa >> excess, exponent + excess))
