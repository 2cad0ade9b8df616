"""The verdict on one statement: look for a counterexample, then for an excuse; or else for a proof."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from flint import arb

from ..manuscript.statements import Condition, Doubt, Statement, is_imposed
from ..proof.evaluation import Counterexample, Trial
from ..proof.infinities import in_extended_reals
from ..proof.kernel import terms as t
from ..proof.kernel.terms import Formula, Refused
from ..proof.parts import functions_in, subterms
from ..proof.printing import latex, latex_name
from .budget import OutOfTime, backstop
from .cases import UNSAID, Case, consistent, first_case, is_numeric, overruled
from .evidence import is_piecewise, may_be_identity, objection
from .findings import Finding
from .proving import Prover
from .repairs import Repair, find_repair
from .rounding import judge_rounding
from .trials import POINTS, Trials
from .wording import finding_on, point_shown, ranges_taken, where_it_fails

MAX_EXCUSES = 12
GLANCE = 2  # points that are tried before the kernel is


class Judge:
    def __init__(self, trials: Trials, prover: Prover | None) -> None:
        """With no `prover`, nothing is proved: that is quicker, and refutes the same."""
        self.trials, self.prover = trials, prover
        self.imposed: deque[tuple[Condition, object]] = deque(maxlen=6)  # failed, but may have been conditions
        self._repairs: dict[tuple, Repair | None] = {}

    def holds(self, statement: Statement) -> bool | None:
        with suppress(Refused, RecursionError, OutOfTime), backstop():
            case, trial = self._glance(statement)
            if not _unknown_functions(case.formula) and (trial.counterexample or trial.held):
                return not trial.counterexample
        return None

    def has_excuse(self, statement: Statement) -> bool:
        apart = Judge(self.trials, None)
        apart._repairs = self._repairs
        return apart.finding(statement).verdict in ("tested", "enclosed")

    def is_slip(self, statement: Statement) -> bool:
        with suppress(Refused, RecursionError, OutOfTime), backstop():
            case, trial = self._glance(statement)
            if trial.counterexample and (repair := self._repair(statement, case, trial.counterexample)):
                return repair.is_telling(case)
        return False

    def _glance(self, statement: Statement) -> tuple[Case, Trial]:
        case, _ = first_case(self.trials, statement.readings[0], statement.setting)
        case = consistent(self.trials, case.written, statement.setting, _positivity(case), case.conditions)
        case = self._with_domains(statement, case)
        return case, self.trials.run(case.hypotheses, case.formula, points=2 if _has_integral(case.formula) else 6)

    def _repair(self, statement: Statement, case: Case, found: Counterexample) -> Repair | None:
        if (key := (case.written, case.formula, frozenset(case.hypotheses))) not in self._repairs:
            self._repairs[key] = None
            with suppress(OutOfTime), backstop():  # its own budget, so that it cannot cost the counterexample
                self._repairs[key] = find_repair(self.trials, statement, case, found.point)
        return self._repairs[key]

    def finding(self, statement: Statement) -> Finding:
        if statement.kind != "claim":
            return finding_on(
                statement, "skipped" if statement.kind == "skipped" else "undecided", reason=statement.reason
            )
        try:
            with backstop():
                found = []
                for written in statement.readings:
                    found.append(self._reading(statement, written))
                    if found[-1].verdict in ("proved", "enclosed", "tested"):
                        break
                holds = found[-1].verdict in ("proved", "enclosed", "tested")
                finding = found[-1] if holds else next((f for f in found if f.verdict != "refuted"), found[0])
                if statement.imposed and finding.verdict != "refuted" and (statement.partial or not holds):
                    return finding_on(statement, "skipped", reason=is_imposed(statement.imposed))
                return finding
        except (OutOfTime, RecursionError, MemoryError):
            return finding_on(statement, "undecided", reason="it is beyond the budget for one formula")
        except Refused as refusal:
            return finding_on(statement, "undecided", reason=str(refusal))
        except Exception as error:  # a fault in a search must not cost the other findings
            return finding_on(statement, "undecided", reason=f"internal error, {error!r}")

    def _reading(self, statement: Statement, written: Formula) -> Finding:
        if statement.partial and getattr(written, "label", 0) in ("=", "<=", ">=") and written.lhs == written.rhs:
            return finding_on(statement, "skipped", reason=statement.partial + ", the same for both sides")
        numeric = statement.rounding is not None
        case, borrowed = first_case(self.trials, written, statement.setting, numeric)
        if lost := [
            c.formula for c in statement.setting.stated if c.formula is not None and self._is_lost(c, case, statement)
        ]:
            return finding_on(
                statement,
                "undecided",
                case,
                f"no point was found with ${latex(lost[0])}$ and its other hypotheses",
            )
        case = self._with_domains(statement, case)
        if unknown := _unknown_functions(case.formula):
            return self._about_unknowns(statement, case, unknown)
        if numeric:
            if (outcome := judge_rounding(self.trials, statement, case)) is not None:
                verdict, why, point, suggestion = outcome
                return finding_on(statement, verdict, case, why, counterexample=point, suggestion=suggestion)
            statement = replace(
                statement,
                setting=replace(statement.setting, doubt=Doubt.TOTAL, why="its variables have no values here"),
            )
        points = POINTS // 3 if statement.partial and self.trials.is_special(case.formula) else POINTS
        costly = _has_integral(case.formula) or self.trials.is_special(case.formula)  # more so than a quick proof
        if costly and (proved := self._proved(statement, case, ranges_taken(borrowed), quick=True)):
            return proved
        trial = self.trials.run(case.hypotheses, case.formula, points=points if costly else GLANCE)
        if not (trial.counterexample or trial.suspect):  # a proof is often quicker than a full search
            if trial.points and (proved := self._proved(statement, case, ranges_taken(borrowed), quick=True)):
                return proved
            trial = self.trials.run(case.hypotheses, case.formula, points)
        if (found := trial.counterexample or self._divergence(case, trial)) is None:
            return self._unrefuted(statement, case, trial, borrowed)
        return self._failing(statement, case, found, borrowed)

    def _is_lost(self, condition: Condition, case: Case, statement: Statement) -> bool:
        own = {x.name for x in case.written.variables | case.formula.variables}
        relevant = condition.formula is not None and any(x.name in own for x in condition.subjects)
        return relevant and condition not in (*case.conditions, *overruled(statement.setting.stated))

    def _with_domains(self, statement: Statement, case: Case) -> Case:
        """Stay where its functions were defined."""
        for where in statement.setting.domains:
            filled = case.filled(where)
            if self.trials.run(case.hypotheses, filled, points=16).counterexample:
                condition = Condition(where, frozenset(), statement.line)
                case = replace(case, conditions=(*case.conditions, condition), hypotheses=(*case.hypotheses, filled))
        return case

    def _about_unknowns(self, statement: Statement, case: Case, names: str) -> Finding:
        trial = self.trials.run(case.hypotheses, case.formula, points=8)
        if trial.held == trial.points > 0 and self.prover and not statement.partial:
            exists = [
                t.Defined(part)
                for part in subterms(case.formula)
                if _needs_regularity(part) and part.variables <= case.formula.variables
            ]
            if proved := self.prover.prove(case.formula, [*case.hypotheses, *exists], remember=False):
                return finding_on(
                    statement, "proved", case, f"for any {names}, wherever its terms exist", uses=proved.uses
                )
        return finding_on(statement, "skipped", case, f"it is about {names}, for which no definition was read")

    def _divergence(self, case: Case, trial: Trial) -> Counterexample | None:
        """A limit that is said to be finite, and is infinite."""
        formula = case.formula
        if trial.held or getattr(formula, "label", None) != "=" or not isinstance(formula.lhs, t.Limit):
            return None
        for infinity in (t.oo, -t.oo):
            finite = t.Not(t.Diverges(formula.lhs, infinity)) | t.Not(t.Defined(formula.rhs))
            if found := self.trials.run(case.hypotheses, finite, points=3).counterexample:
                return replace(
                    found,
                    relation=formula,
                    lhs=arb.pos_inf() * infinity.label,
                    rhs=self.trials.value(formula.rhs, found.point),
                )
        return None

    # No counterexample

    def _unrefuted(self, statement: Statement, case: Case, trial: Trial, borrowed: Sequence[Condition] = ()) -> Finding:
        notes = ranges_taken(borrowed)
        if not trial.points:
            return finding_on(statement, "undecided", case, "no point was found that meets its hypotheses")
        if trial.suspect:
            for other, extra in self._excuses(statement, case, borrowed, with_values=lambda: False):
                again = self.trials.run(other.hypotheses, other.formula)
                if again.held and not (again.suspect or again.counterexample):
                    return self._unrefuted(statement, other, again, extra)
            return finding_on(
                statement, "undecided", case, "estimates speak against it, but ball arithmetic does not confirm them"
            )
        if trial.held < trial.points and (positive := _positivity(case)):
            case = consistent(self.trials, case.written, statement.setting, positive, case.conditions)
            trial, notes = self.trials.run(case.hypotheses, case.formula), notes + ranges_taken(positive)
            if trial.counterexample:
                return self._failing(statement, case, trial.counterexample, [*borrowed, *positive])
        if proved := self._proved(statement, case, notes):
            return proved
        if not case.formula.variables and not statement.partial and self.trials.decide(case.formula, {}, rigorous=True):
            return finding_on(statement, "enclosed", case, *notes)
        if not trial.held:
            return finding_on(statement, "undecided", case, "it could be neither proved nor evaluated", *notes)
        tried = f"it holds at {trial.held} point{'s' * (trial.held > 1)}"
        gap = trial.held < trial.points and self.trials.without_value(case.hypotheses, case.formula)
        why = f"it has no value {where_it_fails(gap)}" if gap else statement.partial or "no proof was found"
        return finding_on(statement, "tested", case, tried, why, *notes)

    def _proved(self, statement: Statement, case: Case, notes: list[str], quick: bool = False) -> Finding | None:
        if not self.prover or statement.partial:
            return None
        attempt = self._where_defined(statement, case)
        if not self.trials.can_hold(attempt.hypotheses):
            return None
        proved = self.prover.prove(attempt.formula, attempt.hypotheses, quick=quick)
        if not proved and (wider := in_extended_reals(attempt.formula)) != attempt.formula:
            proved = self.prover.prove(wider, attempt.hypotheses, quick=quick)
            notes = [*notes, "its limits may be infinite"]
        if not proved:
            return None
        unranged = "the text gives no range, so it is taken where it has a value" * (attempt is not case)
        return finding_on(statement, "proved", attempt, *notes, unranged, uses=proved.uses)

    def _where_defined(self, statement: Statement, case: Case) -> Case:
        """A variable with no range at all is taken where the formula has a value."""
        needed = [
            h
            for h in dict.fromkeys(_domain(case.formula))
            if h.variables & case.loose and h.variables <= case.formula.variables
        ]
        conditions = [Condition(h, frozenset(), statement.line) for h in needed]
        wider = replace(case, conditions=(*case.conditions, *conditions), hypotheses=(*case.hypotheses, *needed))
        return wider if needed and self.trials.can_hold(wider.hypotheses) else case

    # A counterexample

    def _failing(
        self, statement: Statement, case: Case, found: Counterexample, borrowed: Sequence[Condition]
    ) -> Finding:
        def repair() -> Repair | None:
            return self._repair(statement, case, found)

        def is_no_slip() -> bool:
            """What a small change makes true in general is one, even if it happens to hold where an equation does."""
            return (mended := repair()) is None or mended.supplied > 0

        if statement.imposed and not may_be_identity(case):
            return finding_on(statement, "skipped")
        if statement.setting.doubt is not Doubt.TOTAL and (positive := _positivity(case)):
            other = consistent(self.trials, case.written, statement.setting, positive, case.conditions)
            trial = self.trials.run(other.hypotheses, other.formula)
            if trial.counterexample:
                case, found = other, trial.counterexample
            elif trial.held:
                return self._unrefuted(statement, other, trial, [*borrowed, *positive])
        nearest: tuple[Case, Counterexample] | None = None
        for other, extra in self._excuses(statement, case, borrowed, with_values=is_no_slip):
            if other.values == case.values and self._meets(other, found):
                nearest = nearest or (other, found)
                continue
            trial = self.trials.run(other.hypotheses, other.formula)
            if trial.counterexample:
                nearest = nearest or (None if any(c.is_value for c in extra) else (other, trial.counterexample))
            elif trial.held > trial.points / 3 and not trial.suspect:
                return self._unrefuted(statement, other, trial, extra)
        if nearest and is_piecewise(case) and repair() is None:  # the author had the range nearby in mind
            case, found = nearest
        if why := objection(self.trials, statement, case, repair):
            self._suspect_condition(statement, case)
            doubtful = statement.setting.doubt is Doubt.TOTAL and "meaning" not in why and "values" not in why
            return finding_on(
                statement, "skipped" if doubtful else "undecided", case, f"it fails {where_it_fails(found)}, but {why}"
            )
        suggestion, note = None, None
        if mended := repair():
            suggestion = latex(mended.formula)
            proved = (
                self.prover
                and not statement.partial
                and self.prover.prove(mended.filled, case.hypotheses, remember=False)
            )
            note = "the suggested form is proved" if proved else "the suggested form holds at all points tried"
        return finding_on(
            statement,
            "refuted",
            case,
            statement.partial,
            note,
            counterexample=point_shown(case, found),
            suggestion=suggestion,
        )

    def _suspect_condition(self, statement: Statement, case: Case) -> None:
        """What follows may rest on this formula."""
        parts = list(subterms(case.written))
        if not statement.setting.stated and not any(isinstance(part, t.Integral | t.Limit | t.Sum) for part in parts):
            subjects = case.written.variables | case.formula.variables
            condition = Condition(case.written, subjects, statement.line, getattr(case.written, "label", 0) == "=")
            self.imposed.appendleft((condition, statement.section))

    def _meets(self, case: Case, found: Counterexample) -> bool:
        known = all(h.variables <= found.point.keys() for h in case.hypotheses)
        return known and self.trials.decide(t.And(*case.hypotheses), found.point, rigorous=True) is True

    def _excuses(
        self, statement: Statement, case: Case, borrowed: Sequence[Condition], with_values: Callable[[], bool]
    ) -> Iterator[tuple[Case, list[Condition]]]:
        """The formula under each further condition that the text may still have in mind."""
        setting = statement.setting
        if setting.doubt is Doubt.TOTAL:
            return
        stated = {x for c in setting.stated for x in c.subjects}
        kept = [c for c in case.conditions if c not in borrowed]
        open_variables = {x for c in borrowed for x in c.subjects}
        usual = {x for c in setting.standing if not c.line for x in c.subjects}  # a profile gives their ranges
        piecewise = not usual and is_piecewise(case)
        far = [c for c in setting.inherited if not c.is_value and (piecewise or c.subjects & open_variables)]
        near = [c for c in (*setting.lingering, *far) if c.formula is not None and not c.subjects <= stated]
        aside = [c for c in setting.standing if c.line and c.formula is not None and c not in case.conditions]
        aside = [c for c in aside if not (c.is_value and c.subjects <= stated)]
        numbers = [
            c
            for c in (*setting.standing, *setting.lingering, *setting.inherited)
            if is_numeric(c) and not c.subjects <= stated
        ]
        numbers = [c for c in numbers if c not in setting.inherited or not c.subjects & usual]
        literal = any(not side.variables for side in case.written.args[:2])
        groups = [
            *([c] for c in near[:MAX_EXCUSES]),
            *([c] for c in aside),
            near,
            [*aside, *near],
            *([c] for c, section in self.imposed if section is statement.section or not functions_in(c.formula)),
        ]
        groups += [
            [c for c in setting.inherited if c.is_value and not is_numeric(c) and not c.subjects & (stated | usual)][
                :3
            ],
            numbers if literal else [],
        ]
        seen = {(case.formula, frozenset(case.hypotheses))}
        for group in groups:
            # The values of an example, or of the sentence before, count if the formula no longer names them.
            unnamed = [c for c in group if is_numeric(c) and not c.subjects & _visible(case.written)]
            unnamed = [c for c in unnamed if c in setting.standing or (literal and c in setting.lingering)]
            if any(c.is_value and c not in unnamed for c in group) and not with_values():
                group = [c for c in group if not c.is_value or c in unnamed]
            if not group:
                continue
            other = consistent(self.trials, case.written, setting, [*group, *borrowed], kept)
            extra = [c for c in other.conditions if c not in kept]
            if (key := (other.formula, frozenset(other.hypotheses))) not in seen:
                seen.add(key)
                yield self._with_domains(statement, other), extra


def _has_integral(formula: Formula) -> bool:
    return any(isinstance(part, t.Integral) for part in subterms(formula))


def _positivity(case: Case) -> list[Condition]:
    """A rate or a cost is often positive without a word being said."""
    return [Condition(x > 0, frozenset([x]), UNSAID) for x in sorted(case.unsigned, key=lambda x: x.label)]


def _domain(node: t.Node) -> Iterator[Formula]:
    if isinstance(node, t.Apply) and not node.function.opaque:
        yield from _domain(node.unfolded)
    elif isinstance(node, t.Derivative):
        yield from _domain(node.body_at(node.point))
    elif not isinstance(node, t.Cases):
        for arg in node.args:
            yield from _domain(arg)
    if isinstance(node, t.Over):
        yield t.Relation(node.args[1], "!=", 0)
    elif isinstance(node, t.Log | t.RealPower):
        yield node.args[0] > 0


def _needs_regularity(part: t.Node) -> bool:
    inner = part
    while isinstance(inner, t.Derivative):
        inner = inner.body
    return isinstance(inner, t.Apply) and inner.function.body is None


def _visible(node: t.Node) -> set[t.Variable]:
    """The variables that the page shows: not those that a function carries along."""
    if isinstance(node, t.Variable):
        return {node}
    args = node.args[: len(node.function.arguments)] if isinstance(node, t.Call) else node.args
    return {x for arg in args for x in _visible(arg)}


def _unknown_functions(formula: Formula) -> str:
    return ", ".join(sorted({f"${latex_name(f.name)}$" for f in functions_in(formula) if f.body is None}))
