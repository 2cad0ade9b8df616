"""Hypotheses that contradict one another prove anything, so each claim has to show a point that meets its own."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import islice, product
from typing import Any

import z3

from .kernel import solver
from .kernel import terms as t
from .kernel.normal_form import encode, form
from .kernel.terms import Formula, Function, Node, Refused, Term, Variable
from .notation import conjuncts
from .tactics.proof import Proof
from .tactics.routine import opaque_parts

Example = Mapping[Any, Any]  # values for variables, and definite functions for arbitrary ones
_MET: dict[object, dict[str, str]] = {}


def meet(hypotheses: Sequence[Formula], example: Example, facts: Any) -> dict[str, str]:
    """Values, proved to meet the hypotheses. `example` gives some, for arbitrary functions too; the rest are sought."""
    key = frozenset(hypotheses), frozenset(example.items())
    if key not in _MET:
        stand_ins = {f: value for f, value in example.items() if isinstance(f, Function)}
        values = {x: t.as_term(value) for x, value in example.items() if isinstance(x, Variable)}
        wanted = [with_functions(h, stand_ins).at(values) for h in hypotheses]
        for x, value in _placed_between_bounds(wanted):
            values = {y: earlier.at({x: value}) for y, earlier in values.items()} | {x: value}
            wanted = [h.at({x: value}) for h in wanted]
        numbers = _rational_point(tuple(filter(_is_algebraic, wanted)))
        if hard := [h for h in wanted if not _is_algebraic(h)]:
            try:  # for all values that meet the algebraic hypotheses, of which `numbers` is one
                Proof(hard, filter(_is_algebraic, wanted)).by_arithmetic(facts)
            except Refused as error:
                raise Refused(f"no point is known to meet the hypotheses, so give an `example`: {error}") from None
        _MET[key] = {x.name: str(value) for part in (numbers, values, stand_ins) for x, value in part.items()}
    return _MET[key]


def with_functions(node: Any, stand_ins: Mapping[Function, Function]) -> Any:
    """The node with definite functions put for arbitrary ones, inside definitions too."""
    if not stand_ins or not (functions_in(node) & stand_ins.keys()):
        return node
    args = [with_functions(arg, stand_ins) for arg in node.args]
    if not isinstance(node, t.Call):
        return node.rebuilt(*args)
    f = node.function
    if f in stand_ins:
        return stand_ins[f](*args)
    changed = Function(f.name, f.arguments, with_functions(f.body, stand_ins), f.opaque)
    values = dict(zip(f.inputs, args, strict=True))
    return type(node).make(changed, *(values.get(x, x) for x in changed.inputs))


@lru_cache(maxsize=1 << 14)
def functions_in(node: Node) -> frozenset[Function]:
    """The functions that the node calls, and those that their definitions call."""
    found = frozenset().union(*map(functions_in, node.args))
    if isinstance(node, t.Call):
        found |= {node.function} | (frozenset() if node.function.body is None else functions_in(node.function.body))
    return found


def powers_are_positive(goal: Formula, hypotheses: Sequence[Formula], facts: Any) -> None:
    """To the kernel, to assume sqrt(x) < 1 is to assume x > 0. A reader would allow x = 0, so that must be excluded."""
    plain = [h for h in hypotheses if not list(_assumed_bases(h, True))]
    for base in dict.fromkeys(_assumed_bases(t.Implies(t.And(*hypotheses), goal))):
        Proof(base > 0, plain, facts).by_arithmetic()


def _assumed_bases(formula: Node, assumed: bool = False) -> Iterator[Term]:
    if isinstance(formula, t.RealPower) and assumed:
        yield formula.args[0]
    flips = isinstance(formula, t.Not | t.Iff | t.Some)
    inner = [
        *formula.args,
        *([formula.unfolded] if isinstance(formula, t.Call) and not formula.function.opaque else []),
    ]
    for place, arg in enumerate(inner):
        yield from _assumed_bases(arg, assumed or flips or (place == 0 and isinstance(formula, t.Implies | t.Cases)))


def _is_algebraic(formula: Formula) -> bool:
    """Whether it is settled by putting in numbers."""
    return all(
        isinstance(atom.node, Variable | t.Cases) or (not atom.args and atom.node is None)
        for atom in solver.atoms_in([encode(formula)])
    )


def _placed_between_bounds(hypotheses: Sequence[Formula]) -> Iterator[tuple[Variable, Term]]:
    """Guesses for the variables that are compared with opaque terms, such as a < x < 1 for a root a."""
    order = [(h.label, *h.args) for whole in hypotheses for h in conjuncts(whole) if isinstance(h, t.Relation)]
    order = [(sign.replace(">", "<"), b, a) if ">" in sign else (sign, a, b) for sign, a, b in order if sign != "!="]

    def opaque(term: Term) -> bool:
        return any(not isinstance(p, t.Apply) or p.function.opaque for p in opaque_parts(term))

    while True:
        pairs = [pair for _, a, b in order for pair in ((a, b), (b, a))]
        x = next(
            (x for x, y in pairs if isinstance(x, Variable) and not x.whole and x not in y.variables and opaque(y)),
            None,
        )
        if x is None:
            return
        same = [a if b == x else b for sign, a, b in order if sign == "=" and x in (a, b)]
        lower = sorted((a for sign, a, b in order if sign != "=" and b == x), key=opaque)
        upper = sorted((b for sign, a, b in order if sign != "=" and a == x), key=opaque)
        if same or not (lower and upper):
            value = same[0] if same else lower[-1] + 1 if lower else upper[-1] - 1
        else:
            value = (lower[-1] + upper[-1]) / 2
        yield x, value
        order = [row for row in order if x not in row[1].variables | row[2].variables]
        order += [("<", a, b) for a, b in product(lower + same, upper + same) if a != b]


@lru_cache(maxsize=1024)
def _rational_point(hypotheses: tuple[Formula, ...]) -> dict[Variable, Fraction]:
    """z3 suggests the point, and exact arithmetic confirms it."""
    variables = sorted(frozenset().union(*(h.variables for h in hypotheses)), key=lambda x: x.label)
    for point in islice(_suggestions(hypotheses, variables), 4):
        if all(point[x].denominator == 1 for x in variables if x.whole) and all(
            encode(h.at(point)) == "true" for h in hypotheses
        ):
            return point
    raise Refused("no point is known to meet the hypotheses: they may contradict one another")


def _suggestions(hypotheses: Sequence[Formula], variables: Sequence[Variable]) -> Iterator[dict[Variable, Fraction]]:
    context = z3.Context()
    search = z3.Solver(ctx=context)
    search.set(rlimit=500_000, timeout=solver.BACKSTOP_MS)
    search.from_string(solver.script(map(encode, hypotheses)))
    unknowns = {x: z3.Real(str(form(x).top), context) for x in variables}
    search.add(*(z3.IsInt(unknown) for x, unknown in unknowns.items() if x.whole))
    while search.check() == z3.sat:
        values = {x: search.model().eval(unknown, model_completion=True) for x, unknown in unknowns.items()}
        if all(map(z3.is_rational_value, values.values())):
            yield {x: value.as_fraction() for x, value in values.items()}
        else:
            yield dict.fromkeys(values, Fraction(1))
        search.add(z3.Or(*(unknowns[x] != value for x, value in values.items()), context))
