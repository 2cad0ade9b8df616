"""A chain of equations between processes, as statements."""

from dataclasses import replace
from itertools import pairwise

from ..proof.kernel import terms as t
from .atoms import DIFFERENTIAL, split
from .claims import MAX_LINKS, Claims, refused
from .grammar import readings
from .hypotheses import letters_in
from .names import Atoms, Name, texts
from .processes import TIME, Equation
from .prose import Role
from .sites import Site
from .statements import Condition, Doubt, Statement
from .tokens import Token, Unreadable

_DEFINES = "it defines a process"


def about_processes(claims: Claims, site: Site, sides: list[Atoms], signs: list[Token]) -> list[Statement] | None:
    """None if it is no such chain."""
    table, spelt = claims.known.symbols, texts(site.clause.math.atoms)
    names = table.processes | table.families
    if not any(Name(Name(a).bare_letter).key in names or Name(a).key in names for a, b in pairwise(spelt) if b in "_^"):
        return None
    if not all(sign.text in ("=", ":=", "=:") for sign in signs) or len(signs) > MAX_LINKS:
        return None
    found = []
    for i, sign in enumerate(signs):
        left, right = (sides[i + 1], sides[i]) if sign.text == "=:" else sides[i : i + 2]
        made = _step(claims, site, left, sign, right, first=i == 0)
        if made is None:
            return None
        if not _is_read(made[0]) and i > 0:
            retry = _step(claims, site, sides[0], sign, right, first=False)
            made = retry if retry and retry[0].kind == "claim" else made
        if not _is_read(made[0]):
            plain = claims.link(site, left, sign, right, quietly=False)
            made = plain if plain[0].kind == "claim" else made
        found += made
    if not any(map(_is_read, found)) and DIFFERENTIAL not in spelt[:1]:
        return None if len(split(site.clause.math.atoms, "=")) > 2 or not letters_in(sides[0]) & names else found
    return found


def _is_read(statement: Statement) -> bool:
    return statement.kind == "claim" or statement.reason == _DEFINES


def _step(claims: Claims, site: Site, left: Atoms, sign: Token, right: Atoms, first: bool) -> list[Statement] | None:
    """None if the first link has no process after all, as X_0 = x has not."""
    known, shown, clause = claims.known, [*left, sign, *right], site.clause
    defines = sign.text != "=" or (first and clause.role in (Role.DEFINITION, Role.ASSUMPTION, Role.NAMING))
    try:
        found = readings(shown, known.symbols, lambda r: t.Relation(r.term(left), "=", r.term(right)))
        (relation, reading), *others = found
        if not (reading.moments or reading.differentials):
            if first:
                return None
            raise Unreadable("it has no process")
        if others:
            raise Unreadable(reading.remarks[0])
        equation = Equation(relation.lhs, relation.rhs, reading, known.processes, known.symbols)
        parts = equation.meaning(defines)
    except Unreadable as problem:
        return [refused(site.statement(shown, "claim", at=sign), claims.explained(problem, shown, False))]
    known.note_variables(reading)
    if not parts:
        known.explained |= {x.name for x in relation.variables}
        return [site.statement(shown, "skipped", _DEFINES, sign)]
    if clause.role in (Role.CONDITION, Role.ASSUMPTION) and first:
        return [site.statement(shown, "skipped", "it is an assumption", sign)]
    if equation.stopped:
        clause.distrust(Doubt.SLIGHT, "it may hold only until the process is stopped")
    known.explained |= {x.name for x in (*known.processes.dynamics, *known.processes.motions, TIME)}
    site = replace(site, stated=[Condition(TIME > 0, frozenset([TIME]), sign.line), *site.stated])
    statements = []
    for remark, claim in parts:
        statement = site.statement(shown, "claim", at=sign)
        statement.remarks, statement.computed, statement.coefficients = (remark,), True, True
        statements.append(claims.claim(statement, site, [claim], reading))
    return statements
