"""Integrals: cut at the kinks of the integrand, and each piece in closed form or else by quadrature."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import cast

from flint import arb, fmpq

from ..kernel import terms as t
from . import arithmetic as ar
from .arithmetic import ONE, ZERO, Germ, Kink, Number, Undefined, Unsure
from .constants import is_exact
from .envelopes import Envelope
from .expansions import Expansion, Infinite
from .interface import Evaluating
from .jets import Jet, is_smooth, taylor
from .parameters import Family
from .primitives import closed_form
from .quadrature import adaptive, excess_at, far_out
from .ranges import Scope, degree

_MOST_KINKS = 8


def integral(evaluator: Evaluating, term: t.Integral, scope: Scope) -> Number:
    x, body, ends = term.variable, term.body, term.args[2:]
    if isinstance(ends[0], t.Infinity) or ends[1] == -t.oo:
        raise Unsure
    if ends[1] != t.oo and (primitive := _antiderivative(evaluator, x, body, scope)):
        low, high = (evaluator.number(end, scope) for end in ends)
        with suppress(Undefined):
            return ar.sub(primitive(high), primitive(low))
    with ar.exactly(scope, term.variables) as scope:
        try:
            return _by_pieces(evaluator, term, scope)
        except Unsure:
            if not any(isinstance(scope.get(y.key), Expansion) for y in body.variables - {x}):
                raise
        try:
            return _by_continuity(evaluator, term, scope)
        except Undefined:
            raise Unsure from None


def _by_pieces(evaluator: Evaluating, term: t.Integral, scope: Scope) -> Number:
    low, high = (None if end == t.oo else evaluator.number(end, scope) for end in term.args[2:])
    total = ZERO
    for a, b in pairwise(_cut_at_kinks(evaluator, term, scope, low, high)):
        total = ar.add(total, _piece(evaluator, term, scope, a, b))
    return total


def _by_continuity(evaluator: Evaluating, term: t.Integral, scope: Scope) -> Number:
    """Where its parameters have limits, about which it is smooth: its value there, plus O(their distance from them)."""
    bare, parameters = _with_parameters_named(term)
    values = {y.key: evaluator.number(part, scope) for part, y in parameters.items()}
    germs = {key: x for key, x in values.items() if isinstance(x, Germ)}
    expansions = [x for x in germs.values() if isinstance(x, Expansion) and not any(ar.level(c) for _, c in x.terms)]
    if len(expansions) < len(germs) or len({x.level for x in expansions}) > 1:
        raise Unsure
    limits = {key: x.base() for key, x in germs.items()}
    level = ar.new_level()
    with ar.roughly(2):  # this raises Unsure unless the slope is bounded, in every direction
        moving = {key: Jet(level, 2, [x, arb(0, 1)]) for key, x in limits.items()}
        evaluator.number(bare, values | moving)
    total = evaluator.number(bare, values | limits)
    for key, x in germs.items():
        total = ar.add(total, ar.sub(x, limits[key]).bounded_by())
    return total


@lru_cache(maxsize=256)
def _with_parameters_named(term: t.Integral) -> tuple[t.Term, dict[t.Term, t.Variable]]:
    """With a variable in the place of each largest part that is free of the bound ones."""
    names: dict[t.Term, t.Variable] = {}

    def named(node: t.Node, bound: frozenset[t.Variable]) -> t.Node:
        if not node.variables - bound:
            return node
        if isinstance(node, t.Term) and not node.variables & bound:
            return names.setdefault(node, t.Variable(f"parameter {term.key} {len(names)}", node.whole))
        if isinstance(node, t.Over) and not node.args[1].variables & bound:  # the reciprocal may have a limit
            return t.Times(named(node.args[0], bound), named(1 / node.args[1], bound))
        return within(node, bound)

    def within(node: t.Node, bound: frozenset[t.Variable]) -> t.Node:
        if not isinstance(node, t.Binder):
            return node.rebuilt(*(named(arg, bound) for arg in node.args))
        body = named(node.body, bound | {node.variable})
        return node.rebuilt(node.variable, body, *(named(arg, bound) for arg in node.args[2:]))

    return cast(t.Term, within(term, frozenset())), names


def _piece(evaluator: Evaluating, term: t.Integral, scope: Scope, low: Number, high: Number | None) -> Number:
    try:
        return closed_form(evaluator.along(term.variable, term.body, scope), low, high)
    except Kink:
        if high is None:  # on the edge of convergence
            raise
    except (Unsure, Undefined):
        pass
    family = Family(evaluator, term, scope)
    if family.moving and not (is_smooth(low) and is_smooth(high)):
        raise Unsure
    return _between(family, low, high)


def _cut_at_kinks(
    evaluator: Evaluating, term: t.Integral, scope: Scope, low: Number, high: Number | None
) -> list[Number | None]:
    """Any points between the ends would do. These leave pieces on which one case holds."""
    cuts = [low, high]
    for line in _switches(term.body, term.variable, 6)[:_MOST_KINKS]:
        with suppress(Unsure, Undefined):
            at_zero, at_one = map(evaluator.along(term.variable, line, scope), (ZERO, ONE))
            kink = ar.div(at_zero, ar.sub(at_zero, at_one))
            sides = [1 if cut is None else ar.sign(ar.sub(cut, kink)) for cut in cuts]
            if place := next((n for n in range(1, len(cuts)) if sides[n - 1] * sides[n] < 0), 0):
                cuts.insert(place, kink)
    return cuts


@lru_cache(maxsize=1 << 12)
def _switches(node: t.Node, x: t.Variable, depth: int) -> tuple[t.Term, ...]:
    """The terms, linear in x, at whose zeros a case or an absolute value turns."""
    if x not in node.variables:
        return ()
    parts = list(node.args)
    if isinstance(node, t.Call) and depth and not node.function.opaque:
        parts, depth = [node.unfolded], depth - 1
    elif isinstance(node, t.Derivative):
        parts = [node.body_at(node.point)]
    elif isinstance(node, t.Binder):
        parts = parts[2:]
    own = [node.lhs - node.rhs] if isinstance(node, t.Relation) else parts if isinstance(node, t.Abs) else []
    found = [*(line for line in own if degree(line, x) == 1), *(s for part in parts for s in _switches(part, x, depth))]
    return tuple(dict.fromkeys(found))


def _antiderivative(evaluator: Evaluating, x: t.Variable, body: t.Term, scope: Scope) -> Callable | None:
    """For a linear combination of constants and of functions whose oracles know theirs."""
    if x not in body.variables:
        return lambda end: ar.mul(evaluator.number(body, scope), end)
    parts = body.args
    if isinstance(body, t.Apply):
        oracle = evaluator.oracles.get(body.function)
        if (
            oracle
            and (known := oracle.antiderivative)
            and parts[0] == x
            and all(x not in p.variables for p in parts[1:])
        ):
            return lambda end: _given(known(end, *(evaluator.number(p, scope) for p in parts[1:])))
    elif isinstance(body, t.Plus | t.Minus | t.Negative):
        found = [f for part in parts if (f := _antiderivative(evaluator, x, part, scope))]
        if len(found) == len(parts):
            combine = ar.add if isinstance(body, t.Plus) else ar.sub
            return lambda end: combine(found[0](end) if len(found) > 1 else ZERO, found[-1](end))
    elif isinstance(body, t.Times | t.Over):
        moving, fixed = parts[::-1] if isinstance(body, t.Times) and x in parts[1].variables else parts
        if x not in fixed.variables and (inner := _antiderivative(evaluator, x, moving, scope)):
            scale = ar.mul if isinstance(body, t.Times) else ar.div
            return lambda end: scale(inner(end), evaluator.number(fixed, scope))
    return None


def _given(value: Number) -> Number:
    if value is NotImplemented:
        raise Undefined  # the antiderivative, that is: quadrature takes over
    return ar.finite(value)


def _between(family: Family, low: Number, high: Number | None) -> Number:
    if low is None:
        return ZERO if high is None else -_between(family, high, None)
    if ar.level(low) > ar.level(high):
        return -_up_to(low, family, lambda end: -_between(family, end, high))
    if isinstance(high, Germ):
        return _up_to(high, family, lambda end: _between(family, low, end))
    if high is not None and ar.is_zero(ar.sub(low, high)):
        return ZERO
    try:
        with ar.rigorously():
            return adaptive(family, low, high)
    except Infinite:
        raise Undefined from None


def _up_to(end: Germ, family: Family, primitive: Callable[[Number | None], Number]) -> Number:
    """An antiderivative at a moving end, from its value where the end tends to."""

    def coefficients(centre: Number, n: int) -> list[Number]:
        slopes = taylor(family.at, centre, n - 1) if n > 1 else []
        return [primitive(centre), *(ar.mul(c, fmpq(1, k)) for k, c in enumerate(slopes, 1))]

    try:
        try:
            return end.through(coefficients)
        except Unsure:
            if isinstance(end, Envelope) and not family.moving:
                return _up_to_an_improper_end(end, family, primitive)
            if not isinstance(end, Expansion) or any(isinstance(c, Germ) for _, c in end.terms):
                raise
        # The end tends to an improper one, and what is left of the integral is bounded by a power of the distance.
        centre = None if end.trend > 0 and ar.sign(end) > 0 else end.base()
        distance = ar.inverse(end) if centre is None else ar.sub(end, centre)
        excess = excess_at(family, centre, ar.sign(distance), arb(fmpq(1, 1024)))
        return ar.add(primitive(centre), ar.real_power(ar.absolute(distance), excess).bounded_by())
    except Undefined:  # there, which says nothing of ends nearby
        raise Kink from None


def _up_to_an_improper_end(end: Envelope, family: Family, primitive: Callable[[Number | None], Number]) -> Number:
    """By integrating an envelope of the integrand, in u = x or u = 1/|x - centre|."""
    centre = None if end.trend > 0 else end.limit()
    if centre is not None and not is_exact(centre):
        raise Unsure
    distance = ar.inverse(end) if centre is None else ar.sub(end, centre)
    side, reach = ar.sign(distance), arb(ar.base(distance)).abs_upper()
    if centre is None and side < 0:
        raise Unsure
    u, start = ar.inverse(side * distance), (1 / reach).lower()
    turn = 1 if centre is None else -side  # the sign of dx/du
    if ar.is_zero(bound := far_out(family, centre, side, start)):
        return primitive(centre)
    if isinstance(bound, Envelope) and not bound.divergence():
        return ar.add(primitive(centre), turn * bound.integral_up_to(u, None))
    start = start.min(arb(64)).lower()
    bound = far_out(family, centre, side, start)
    rest = bound.integral_up_to(u, start) if isinstance(bound, Envelope) else bound * (u - start)
    return ar.add(primitive(start if centre is None else centre + side / start), turn * rest)
