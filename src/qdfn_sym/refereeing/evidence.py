"""When a formula that fails may be called refuted.

A counterexample shows that a formula is no identity. It does not show that the author meant it as one: it may be an
equation to solve, or rest on an assumption that was put in words. So the less sure the reading, the more is asked.
"""

from collections.abc import Callable

from ..manuscript.elementary import factorial
from ..manuscript.statements import Doubt, Statement
from ..proof.kernel import terms as t
from ..proof.kernel.terms import Formula, Variable
from ..proof.parts import functions_in, subterms
from ..proof.printing import latex
from .cases import Case
from .repairs import Repair
from .trials import Trials

_CALCULUS = (t.Derivative, t.Integral, t.Limit, t.Sum)


def objection(trials: Trials, statement: Statement, case: Case, repair: Callable[[], Repair | None]) -> str | None:
    """Why the counterexample may be beside the point; None if there is no such reason."""
    setting, formula = statement.setting, case.formula
    if setting.doubt is Doubt.TOTAL:
        return setting.why
    if moved := _moves_a_given(case):
        return f"it is not clear whether what is given moves with ${latex(moved)}$"
    unsure = None
    if tied := setting.tied & (formula.variables | case.written.variables):
        unsure = f"{_names(tied)} may be fixed by something that was not read"
        if any(x.whole for x in tied):  # it may be even, or prime
            return unsure
    if any(
        side in case.loose and side in _on_both_sides(case.written) for side in case.written.args[:2]
    ) and not _is_worked(case.written):
        return "it may be an assignment, or an equation to solve"
    unsure = setting.why if setting.doubt else unsure
    is_equation = isinstance(formula, t.Diverges) or getattr(formula, "label", None) == "="
    spread = trials.spread(_interior(case) if is_equation else case.hypotheses, formula, 8 if is_equation else 24)
    if not is_equation:
        return _against_inequality(statement, case, unsure, sometimes=spread.true > 0 or not spread.false)
    if spread.true > spread.false / 3 and not (spread.false and not unsure and not is_piecewise(case) and repair()):
        stated = {x for c in setting.stated for x in c.subjects}
        if unsure or case.loose or (spread.false and not stated & formula.variables):
            return unsure or "it holds on part of its range, and the text may mean that part"
        return None
    strangers = case.loose - setting.explained
    against_number = any(isinstance(side, t.Number) for side in case.written.args)
    found = repair()
    swapped = found is not None and len(found.changed_variables(case.written)) == 2 and _is_worked(case.written)
    solvable = spread.crosses and against_number and (unsure or not swapped)  # much can be made to vanish
    if found is not None and (found.slight or not solvable):
        risky = found.changed_variables(case.written) & (tied | case.loose - _on_both_sides(case.written))
        if (
            found.slight
            and not (strangers - _on_both_sides(formula))
            or not (found.slight or risky or setting.doubt > Doubt.SLIGHT)
        ):
            return None
    if unsure:
        return unsure
    if strangers:
        return f"the text does not say what {_names(strangers)} may be"
    crosses = spread.crosses or trials.spread(_interior(case), formula, 24).crosses
    return None if _is_calculation(statement, case, crosses) else "it may be an equation to solve"


def _against_inequality(statement: Statement, case: Case, unsure: str | None, sometimes: bool) -> str | None:
    if statement.setting.doubt >= Doubt.GRAVE:
        return unsure
    if not sometimes:
        return None
    if unsure:
        return unsure
    if case.loose:
        return f"the text gives {_names(case.loose)} no range"
    written = case.written
    stated = {x for condition in statement.setting.stated for x in condition.subjects}
    parameters = {p for f in functions_in(case.formula) for p in f.parameters}
    if (open_variables := _arguments(written) - stated - parameters - case.given.keys()) and not statement.plain:
        return f"the words before it may narrow the range of {_names(frozenset(open_variables))}"
    if getattr(written, "label", None) == "!=":
        return "it may be an assumption"
    functions = any(isinstance(p, (*_CALCULUS, t.Exp, t.Log, t.RealPower)) or _is_call(p) for p in subterms(written))
    named = written.variables & case.given.keys() or any(isinstance(part, t.Apply) for part in subterms(written))
    against_number = any(
        isinstance(side, t.Number) for part in subterms(written) if isinstance(part, t.Relation) for side in part.args
    )
    if functions or statement.computed or statement.setting.stated or (named and not against_number):
        return None
    return "it may be an assumption"


def _is_calculation(statement: Statement, case: Case, crosses: bool) -> bool:
    """Whether an equation has the form of a result, not of something to solve."""
    written = case.written
    if isinstance(written, t.Diverges) or not case.formula.variables:
        return True
    trivial = any(isinstance(side, t.Number | Variable) and side not in case.given for side in written.args)
    worked = _is_worked(written)
    named = bool(written.variables & case.given.keys()) or any(isinstance(p, t.Apply) for p in subterms(written))
    stated = any(not c.is_value and c.subjects & written.variables for c in statement.setting.stated)
    if not crosses:
        return worked or stated or (not trivial and (named or statement.computed))
    if case.loose - _arguments(written) or trivial:
        return False
    result = isinstance(written.lhs, _CALCULUS) or not _arguments(written) and _is_named(written.lhs, case)
    return stated or statement.computed or (result and statement.plain)


def _is_worked(formula: Formula) -> bool:
    return any(isinstance(part, (*_CALCULUS, t.Exp, t.Log)) or _is_call(part) for part in subterms(formula))


def _is_named(term: t.Term, case: Case) -> bool:
    return term in case.given or (isinstance(term, t.Apply) and not term.function.arguments)


def _arguments(formula: Formula) -> set[Variable]:
    points = (
        p.args[2:] if isinstance(p, t.Derivative) else p.args[: len(p.function.arguments)]
        for p in subterms(formula)
        if isinstance(p, t.Derivative | t.Apply)
    )
    return {x for args in points for x in args if isinstance(x, Variable)}


def _is_call(node: t.Node) -> bool:
    return isinstance(node, t.Apply) and bool(node.function.arguments)


def _on_both_sides(formula: Formula) -> frozenset[Variable]:
    return formula.args[0].variables & formula.args[-1].variables


def _interior(case: Case) -> list[Formula]:
    """The hypotheses without their end points, and without 0, where much holds by accident."""
    strict = [
        t.Relation(h.lhs, h.label[0], h.rhs) if getattr(h, "label", 0) in ("<=", ">=") else h for h in case.hypotheses
    ]
    return strict + [t.Relation(x, "!=", 0) for x in sorted(case.formula.variables, key=lambda x: x.label)]


def is_piecewise(case: Case) -> bool:
    bodies = [case.formula, *(f.body for f in functions_in(case.formula) if f.body is not None and f != factorial)]
    alternates = any(
        isinstance(p, t.Power) and isinstance(p.args[0], t.Negative) and p.args[1].variables
        for p in subterms(case.formula)
    )
    return alternates or any(isinstance(part, t.Cases | t.Abs) for body in bodies for part in subterms(body))


def _moves_a_given(case: Case) -> Variable | None:
    """A derivative or a limit in x, of a term in some b that a hypothesis ties to x."""
    equations = [
        part
        for c in case.conditions
        if c.formula is not None
        for part in subterms(c.formula)
        if getattr(part, "label", 0) == "="
    ]
    for binder in (part for part in subterms(case.written) if isinstance(part, t.Derivative | t.Limit)):
        for equation in equations:
            others = equation.variables - {binder.variable}
            if (
                binder.variable in equation.variables
                and others & binder.body.variables
                and equation.lhs != binder.variable
            ):
                return binder.variable
    return None


def _names(variables: frozenset[Variable]) -> str:
    return ", ".join(f"${latex(x)}$" for x in sorted(variables, key=lambda x: x.label))
