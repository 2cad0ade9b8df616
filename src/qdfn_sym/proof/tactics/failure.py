"""When a step does not go through: where in the script, and what is left to show."""

import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ..kernel import logic, solver
from ..kernel import terms as t
from ..kernel.logic import Theorem
from ..kernel.terms import Formula, Refused, Term
from ..notation import conjuncts
from .facts import split
from .simplify import lowest_terms

_TOOLKIT = Path(__file__).parent.parent


class Stuck(Refused):
    """An arithmetic step that failed. It works out why only when it is printed."""

    def __init__(self, reason: str, goal: Formula, premises: Sequence[Theorem], named: Sequence[Theorem]) -> None:
        super().__init__(reason)
        self.reason, self.goal, self.premises, self.named = reason, goal, premises, named

    def __str__(self) -> str:
        with effort(solver.EFFORT.get() / 20):
            return "; ".join([f"cannot show {self.goal}: {self.reason}", *self._remarks()])

    def _follows(self, formula: Formula) -> bool:
        try:
            logic.arithmetic(formula, self.premises)
        except Refused:
            return False
        return True

    def _remarks(self) -> Iterator[str]:
        parts = list(conjuncts(self.goal))
        goal = next((part for part in parts if not self._follows(part)), self.goal) if len(parts) > 1 else self.goal
        if goal is not self.goal:
            yield f"the part that fails is {goal}"
        if isinstance(goal, t.Relation | t.Defined):
            gaps = (gap for side in goal.args if (gap := self._undefined(side)))
            if gap := next(gaps, None):
                yield gap
            elif isinstance(goal, t.Relation) and goal.label == "=":
                yield f"left side minus right side is {lowest_terms(goal.lhs - goal.rhs)}"
        for fact in self.named:
            conditions, conclusion = split(fact.conclusion)
            missing = (c for condition in conditions for c in conjuncts(condition) if not self._follows(c))
            if (first := next(missing, None)) is not None:
                why = self._undefined(first.args[0]) if isinstance(first, t.Defined) else None
                yield f"to use {_short(conclusion)} one needs {_short(first)}" + (f" ({why})" if why else "")

    def _undefined(self, term: Term) -> str | None:
        """The innermost part of the term that may lack a value."""
        if self._follows(t.Defined(term)):
            return None
        inner = [] if isinstance(term, t.Cases) else list(term.args[2:] if isinstance(term, t.Binder) else term.args)
        if isinstance(term, t.Apply) and not term.function.opaque:
            inner.append(term.unfolded)
        if isinstance(term, t.Derivative):
            inner.append(term.body_at(term.point))
        if deeper := next(filter(None, (self._undefined(i) for i in inner if not isinstance(i, t.Infinity))), None):
            return deeper
        for fact in self.premises:  # a derivative or a limit that was carried out fails for one of its conditions
            conditions, conclusion = split(fact.conclusion)
            if fact.rule in ("differentiate", "limit laws") and conclusion.lhs == term:
                needs = [c.args[0] for c in conjuncts(conditions[0]) if c.args[0] != term]
                if deeper := next(filter(None, map(self._undefined, needs)), None):
                    return deeper
        match term:
            case t.Over(args=(_, bottom)) | t.Power(args=(bottom, _)):
                return f"the denominator {bottom} may vanish"
            case t.Log(args=(base,)) | t.RealPower(args=(base, _)):
                return f"{term} needs {base} > 0"
            case t.Integral():
                return f"{_short(term)} is not known to converge"
        return f"{_short(term)} is not known to {'be defined' if isinstance(term, t.Apply) else 'exist'}"


def _short(node: t.Node) -> str:
    text = str(node)
    return text if len(text) <= 200 else text[:197] + "..."


@contextmanager
def effort(scale: float) -> Iterator[None]:
    """Within the block, scale the solver's bounds."""
    token = solver.EFFORT.set(scale)
    try:
        yield
    finally:
        solver.EFFORT.reset(token)


def script_line(error: BaseException) -> str | None:
    """`file:line` of the last line outside the toolkit that led to the error."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if _TOOLKIT not in Path(f.filename).parents]
    return f"{Path(frames[-1].filename).name}:{frames[-1].lineno}" if frames else None
