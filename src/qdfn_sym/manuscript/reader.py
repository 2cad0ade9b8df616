"""Reading a document from its first sentence to its last, into statements."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import cache
from itertools import pairwise

from ..proof.kernel import terms as t
from ..proof.kernel.terms import Refused
from ..proof.notation import all_of
from .claims import Claims
from .displays import Math
from .document import Document, Scope, Sentence
from .grammar.conditions import chain
from .heads import head_of
from .hypotheses import condition_of, depends_on, describe, free_names, letters_in, shape_of
from .ito import about_processes
from .knowledge import Knowledge
from .learning import Learner, Proposal
from .names import Atoms, is_number, lone_name, texts
from .phrases import ATTRIBUTES, UNIT
from .prose import Clause, Role, Shape, clauses_of
from .ranges import enclosing, is_heading
from .sayings import root_named, sayings
from .sites import Site
from .statements import Condition, Doubt, Examiner, Statement, is_imposed
from .survey import joined, restriction, retracts, survey, words_of
from .tokens import Token, Unreadable, as_printed

_EQUALS = ("=", ":=", r"\equiv")


def read_statements(document: Document, known: Knowledge, examiner: Examiner) -> list[Statement]:
    return _Reader(document, known, examiner).read()


class _Reader:
    def __init__(self, document: Document, known: Knowledge, examiner: Examiner) -> None:
        self.document, self.known, self.examiner = document, known, examiner
        self.learner = Learner(known, document.notes, survey(document, known))
        self.claims = Claims(known)

    def read(self) -> list[Statement]:
        found: list[Statement] = []
        sentences = list(joined(self.document.sentences))
        preface, lists = "", {}
        for sentence, following in pairwise([*sentences, None]):
            assert sentence
            item = next((scope for scope in sentence.paragraph.outwards() if scope.kind == "item"), None)
            if item and item.parent not in lists:
                lists[item.parent] = preface
            preface = words_of(sentence).removesuffix("<list>").replace("$", "") if "<list>" in sentence.items else ""
            taken_back = following is not None and retracts(following)
            try:
                found += self._sentence(sentence, lists[item.parent] if item else "", taken_back)
            except Exception as error:  # whatever the text, it costs this sentence alone
                found.append(self._lost(sentence, error))
        return found

    def _lost(self, sentence: Sentence, error: Exception) -> Statement:
        expected = isinstance(error, Unreadable | Refused | RecursionError)
        reason = f"its sentence was not read: {error if expected else f'internal error, {error!r}'}"
        self.known.ranges.distrust(enclosing(sentence.paragraph), Doubt.TOTAL, "an earlier sentence was not read")
        atom = next(item for item in sentence.items if isinstance(item, Math)).atoms[0]
        return Statement(atom.source.name, atom.line, as_printed([atom]), "unread", reason=reason)

    def _sentence(self, sentence: Sentence, preface: str, taken_back: bool) -> list[Statement]:
        known, paragraph = self.known, sentence.paragraph
        if words := restriction(sentence):
            known.ranges.distrust(paragraph, Doubt.GRAVE, f"the words {words} may set a condition")
            known.ranges.distrust(enclosing(paragraph), Doubt.SLIGHT, f"the words {words} may set a condition")
        if not any(isinstance(item, Math) for item in sentence.items):
            return []
        clauses = clauses_of(sentence, self._shapes(sentence).__getitem__, preface)
        if re.search(r"\b(assume|suppose)\b", words_of(sentence)) and all(c.shape is Shape.TERM for c in clauses):
            scope = paragraph if is_heading(enclosing(paragraph)) else enclosing(paragraph)
            known.ranges.distrust(scope, Doubt.SLIGHT, "an assumption nearby is made in words")
        if taken_back:
            for clause in [c for c in clauses if c.shape is not Shape.TERM][-1:]:
                clause.distrust(Doubt.TOTAL, "the next sentence takes it back, or solves it")
        if any(
            c.shape is not Shape.TERM and is_number(chain(c.math.atoms)[0][-1]) and UNIT.match(c.after) for c in clauses
        ):
            known.ranges.distrust(paragraph, Doubt.SLIGHT, "its numbers have units, which may scale them")
        for clause in clauses:
            if clause.cue in ("at", "for") and self._names_a_point(clause):
                clause.role, clause.cue = Role.NAMING, "where"
                for other in clauses:
                    other.conditions = [given for given in other.conditions if given is not clause]
            if clause.shape in (Shape.TERM, Shape.RANGE) and not clause.math.problem:
                describe(known, clause, paragraph)
        conditions: dict[Clause, Condition | None] = {}
        results: dict[Clause, list[Statement]] = {}

        def site(clause: Clause) -> Site:
            for given in (*clause.conditions, *filter(None, [clause.otherwise])):
                if given not in conditions:
                    conditions[given] = self._condition(given, paragraph)
            return self._site(clause, clauses, conditions, paragraph)

        # Ranges first, then what "where" defines, from the last; then the rest as it comes.
        relations = [clause for clause in clauses if clause.shape is not Shape.TERM]
        naming = [c for c in reversed(relations) if c.cue in ("where", "with", "here") and _has_head(c)]
        ranges = [c for c in relations if c.shape is Shape.RANGE and self._names_nothing_new(c, relations)]
        late = [c for c in relations if re.fullmatch(r".*_\{?[a-z]\+\d\}?", "".join(texts(chain(c.math.atoms)[0][0])))]
        for clause in dict.fromkeys(
            [*ranges, *naming, *self._needed_first([c for c in relations if c not in late]), *late]
        ):
            if self._is_condition(clause):
                if clause not in conditions:
                    conditions[clause] = self._condition(clause, paragraph)
                results[clause] = []
            else:
                results[clause] = self._relation(site(clause), clauses)
        for saying in sayings(clauses):
            kept = [s for s in results.get(saying.first, []) if s.kind == "claim"]
            results[saying.first] = [*kept, *self.claims.said(saying, site(saying.first), site(saying.last))]
        return [statement for clause in clauses for statement in results.get(clause, [])]

    def _shapes(self, sentence: Sentence) -> dict[Math, Shape]:
        """x > 0 is no range where the sentence has just given x a value."""
        shapes: dict[Math, Shape] = {}
        named: set[str] = set()
        for math in (item for item in sentence.items if isinstance(item, Math)):
            shapes[math] = shape_of(self.known, math)
            if shapes[math] is Shape.RANGE and {name.key for name in free_names(self.known, math.atoms)} <= named:
                shapes[math] = Shape.BOUND
            elif shapes[math] is Shape.VALUE and letters_in((sides := chain(math.atoms)[0])[-1]):
                named |= {name.key for name in [lone_name(sides[0])] if name and self._is_new(name.key)}
        return shapes

    def _names_a_point(self, clause: Clause) -> bool:
        """As in "it peaks at x_* = a/b"."""
        sides, _ = chain(clause.math.atoms)
        name = lone_name(sides[0]) if clause.shape is Shape.VALUE else None
        marked = name and (
            name.sub or name.marks or name.letter != name.bare_letter or not clause.lead.endswith(clause.cue)
        )
        return bool(name and marked and name.key not in self.known.symbols.variables and letters_in(sides[1]))

    def _needed_first(self, clauses: list[Clause]) -> list[Clause]:
        """In "M = 1/D, D = 1 + u", the second formula must be read first."""
        ordered: list[Clause] = []
        for clause in clauses:
            sides, _ = chain(clause.math.atoms)
            head = head_of(sides[0], sides[1]) if _has_head(clause) else None
            users = [
                index
                for index, other in enumerate(ordered)
                if head
                and head.key not in self.known.records
                and _has_head(other)
                and other.math.display == clause.math.display > 0
                and head.key in letters_in(chain(other.math.atoms)[0][1]) - letters_in(chain(other.math.atoms)[0][0])
                and other.math.atoms[0].text not in texts(sides[1])
            ]
            ordered.insert(min(users, default=len(ordered)), clause)
        return ordered

    def _names_nothing_new(self, clause: Clause, relations: list[Clause]) -> bool:
        heads = {
            name.key for c in relations if c.shape is Shape.VALUE and (name := lone_name(chain(c.math.atoms)[0][0]))
        }
        return not heads & letters_in(clause.math.atoms)

    # Conditions

    def _is_condition(self, clause: Clause) -> bool:
        if clause.shape is Shape.RANGE or (clause.shape is Shape.LIMIT and clause.role is not Role.CLAIM):
            return True
        if clause.shape is Shape.BOUND:
            return clause.role in (Role.CONDITION, Role.ASSUMPTION, Role.NAMING)
        if clause.shape is not Shape.VALUE or clause.math.problem:
            return clause.role is Role.CONDITION and clause.shape is not Shape.LIMIT
        sides, _ = chain(clause.math.atoms)
        name, known = lone_name(sides[0]), self.known
        assert name
        numbers = all(text.isdigit() or text in (*".,-/{}", r"\frac", r"\dots") for text in texts(sides[-1]))
        if clause.role is Role.CONDITION or known.symbols.is_moment(name):
            return clause.role is Role.CONDITION
        if name.key in known.records or name.key in known.roots:
            return numbers and clause.role is not Role.CLAIM and len(sides) == 2
        if not numbers and clause.role in (Role.CLAIM, Role.IMPOSED) and name.key not in known.dummies:
            sought = name.key in known.ranges.tied or not known.ranges.is_declared(name.key)
            if depends_on(known, sides[-1], name.key) or (sought and len(sides[-1]) > 1):
                return False
        free = known.ranges.is_declared(name.key) or name.key in known.dummies
        unseen = name.key not in known.symbols.variables
        return free or (numbers and len(sides) == 2 and not name.sub) or (clause.role is Role.IMPOSED and not unseen)

    def _condition(self, clause: Clause, paragraph: Scope) -> Condition | None:
        known = self.known
        condition = None if clause.conditions and clause.shape is Shape.OTHER else condition_of(known, clause)
        stands = clause.role in (Role.ASSUMPTION, Role.DEFINITION, Role.NAMING) and clause.doubt < Doubt.TOTAL
        if condition is not None:
            first = not condition.is_value and not any(known.ranges.is_declared(x.name) for x in condition.subjects)
            local = clause.cue in ("if", "when", "whenever", "provided", "unless", "case", "as", "taking", "choosing")
            local = local or (clause.cue == "for" and not clause.ties)
            first = first and not local and clause.shape is Shape.RANGE
            known.ranges.add(condition, paragraph, stands or first or (clause.cue == "with" and condition.is_value))
            for key in clause.ties:
                known.ranges.tied.setdefault(key, paragraph.outwards()[-1] if first or stands else paragraph)
        elif stands and clause.shape is not Shape.LIMIT:
            for key in letters_in(clause.math.atoms) - known.dummies:
                if key in known.symbols.variables and not known.ranges.is_usual(key):
                    known.ranges.tied.setdefault(key, paragraph.parent or paragraph)
        return condition

    def _site(
        self, clause: Clause, clauses: list[Clause], read: dict[Clause, Condition | None], paragraph: Scope
    ) -> Site:
        stated = [condition for given in reversed(clause.conditions) if (condition := read[given])]
        if clause.otherwise and (other := read[clause.otherwise]) and other.formula is not None:
            stated.insert(0, replace(other, formula=~other.formula, is_value=False))
        unread = False
        for given in clause.conditions:
            if read[given] is None and given.shape is not Shape.LIMIT:
                shared = letters_in(given.math.atoms) & letters_in(clause.math.atoms)
                if shared or given.cue in ("if", "when", "whenever", "provided", "unless"):
                    unread = True
                    grave = given.shape is not Shape.RANGE
                    clause.distrust(Doubt.GRAVE if grave else Doubt.SLIGHT, "one of its conditions was not read")
            elif given.cue == "unless" or (
                given.shape is Shape.LIMIT and clause.shape is not Shape.LIMIT and given.cue == "as"
            ):
                clause.distrust(Doubt.TOTAL, f'it is stated under "{given.cue}"')
        index = clauses.index(clause)
        interval = None
        on = r"(?:on|in|over|throughout) (?:(?:the|each|every|whole|open|closed|interval|half line|region|set) )*"
        chained = re.match(r"(?:(?:and|,) # )*", clause.after)
        assert chained
        if re.match(on + r"\$", clause.after[chained.end() :]):
            interval = clauses[index + 1 + chained[0].count("#")]
        elif found := re.search(rf"(?:^|, |that |and |so ){on}\$(?P<rest>[^$#]*)$", clause.before):
            interval = clauses[index - 1] if index and "#" not in found["rest"] else None
        return Site(clause, paragraph, stated, unread, interval.math.atoms if interval else None)

    # Relations

    def _relation(self, site: Site, clauses: list[Clause]) -> list[Statement]:
        clause, known = site.clause, self.known
        if clause.math.problem:
            return [site.statement(clause.math.atoms[:60], "unread", clause.math.problem)]
        sides, signs = chain(clause.math.atoms)
        if (found := about_processes(self.claims, site, sides, signs)) is not None:
            return found
        if (found := self._root(site, clauses)) is not None:
            return found
        found, start = [], 0
        if signs[-1].text == "=:":
            found, sides, signs = self._relation_defining(site, sides[::-1], signs[::-1])[0], sides[:-1], signs[:-1]
        elif signs[0].text in _EQUALS:
            found, start = self._relation_defining(site, sides, signs)
        if clause.role in (Role.ASSUMPTION, Role.CONDITION) and not found:
            self._condition(clause, site.paragraph)
            return [site.statement(clause.math.atoms, "skipped", "it is an assumption")]
        equated = (
            clause.cue in ("set", "setting", "put", "putting") and signs[0].text == "=" and not lone_name(sides[0])
        )
        if not found and (equated or clause.role is Role.IMPOSED and not self._is_about_known(site, clauses)):
            return self._imposed(site, sides, signs)
        if found and signs[start:] and signs[start].text not in _EQUALS and clause.role is not Role.CLAIM:
            clause.distrust(Doubt.SLIGHT, "a bound within a definition may be an assumption")
        claims = self.claims.chain(site, sides[start:], signs[start:], continued=bool(found))
        if found and signs and signs[-1].text in ("<", ">", r"\le", r"\ge") and clause.role is not Role.CLAIM:
            bound = replace(clause, math=Math([*sides[0], signs[-1], *sides[-1]]), shape=Shape.BOUND)
            if condition := condition_of(known, bound):
                known.ranges.add(condition, site.paragraph, stands=True)
        return found + claims

    def _imposed(self, site: Site, sides: list[Atoms], signs: list[Token]) -> list[Statement]:
        """Words such as "equation" also come before identities, so what can be evaluated goes to the judge."""
        clause, known = site.clause, self.known
        clause.suspicion = Doubt.NONE, ""
        links = self.claims.chain(site, sides, signs, quietly=True)
        claims = [s for s in links if s.is_testable and not s.rounding]
        for claim in claims:
            claim.imposed = clause.cue
            if _is_differential_equation(clause.math.atoms) and not ATTRIBUTES.search(
                f"{clause.before} {clause.after}"
            ):
                claim.setting = replace(claim.setting, doubt=Doubt.TOTAL, why="its unknown may only share a name")
        identity = len(claims) == len(links) and all(self.examiner.holds(s) or self.examiner.is_slip(s) for s in claims)
        if not identity and self._condition(clause, site.paragraph) is None:
            for key in self._unknowns_in(clause.math.atoms) - {x.name for c in site.stated for x in c.subjects}:
                known.ranges.tied.setdefault(key, site.paragraph.outwards()[-1])
        return claims or [site.statement(clause.math.atoms, "skipped", is_imposed(clause.cue), signs[0])]

    def _is_about_known(self, site: Site, clauses: list[Clause]) -> bool:
        """ "Then f solves the equation ..." is a claim, if f has been defined."""
        clause = site.clause
        found = re.search(r"\$ (?:\w+ )?(?:solves|is a solution (?:of|to)|satisfies)\b[^$#]*$", clause.before)
        earlier = clauses[: clauses.index(clause)]
        name = lone_name(earlier[-1].math.atoms) if found and earlier and clause.role is Role.IMPOSED else None
        if not name or name.key not in self.known.symbols.functions or name.key not in letters_in(clause.math.atoms):
            return False
        if re.search(r"\b(if|assume|suppose|must|should|require|want|such|so that|choose)\b", clause.before):
            return False
        return any(meaning.bracketed for meaning in self.known.symbols.functions[name.key])

    def _unknowns_in(self, atoms: Atoms) -> set[str]:
        """The points at which an imposed condition takes a function: the b of f(b) = K - b."""
        spelt = texts(atoms)
        if "''" in "".join(spelt) and _is_differential_equation(atoms):  # it holds all along
            return set()
        places = [atoms[i + 1 : i + 2] for i in range(len(atoms) - 2) if spelt[i] == "(" and spelt[i + 2] == ")"]
        keys = {key for place in places for key in letters_in(place)} - self.known.dummies
        return {key for key in keys if not self.known.ranges.is_declared(key)}

    def _relation_defining(self, site: Site, sides: list[Atoms], signs: list) -> tuple[list[Statement], int]:
        """The statement that the chain's start defines something, if it does, and the side from which it claims."""
        reach = next((i for i, sign in enumerate(signs) if sign.text not in (*_EQUALS, "=:")), len(signs))
        right = [atom for side in sides[1 : reach + 1] for atom in side]
        if (name := lone_name(sides[0][:-2])) and texts(sides[0][-2:]) == ["^", "2"] and self._is_new(name.key):
            root, opening, closing = map(signs[0].saying, (r"\sqrt", "{", "}"))
            bodies = [sides[0][:-2], *([root, opening, *side, closing] for side in sides[1 : reach + 1])]
            found, start = self._relation_defining(site, bodies, signs[:reach])
            for statement in found:
                statement.printed = site.statement([*sides[0], signs[0], *sides[start]], "skipped").printed
            return found, start
        if (head := head_of(sides[0], right)) is None:
            if signs[0].text == ":=":
                return [site.statement([*sides[0], signs[0], *sides[1]], "skipped", "it is a definition")], 1
            return [], 0
        site = self.claims.with_interval(site, head.arguments[-1] if head.arguments else None)

        @cache
        def as_claims() -> list[Statement]:
            links = self.claims.chain(site, sides[:2], [signs[0].saying("=")], quietly=True)
            return [statement for statement in links if statement.kind == "claim"]

        def agrees() -> bool | None:
            answers = [self.examiner.holds(statement) for statement in as_claims()]
            return False if False in answers else True if answers and all(answers) else None

        def fits() -> bool:
            return any(self.examiner.is_slip(s) or self.examiner.has_excuse(s) for s in as_claims())

        sign = next((sign for sign in signs[:reach] if sign.text != "="), signs[0])
        proposal = Proposal(
            head, sides[1 : reach + 1], sign, site.clause, site.paragraph, site.stated, site.unread, agrees, fits
        )
        if (inverse := self.claims.inverse(site, head, sides[1], signs[0])) is not None:
            self.learner.consider(proposal)
            return [inverse], 1
        if (lesson := self.learner.consider(proposal)).reason is None:
            return [], 0
        shown = [*sides[0], signs[0], *sides[lesson.body + 1]]
        return [
            site.statement(shown, "unread" if lesson.doubtful else "skipped", lesson.reason, signs[0])
        ], lesson.body + 1

    def _is_new(self, key: str) -> bool:
        table = self.known.symbols
        return key not in table.variables and key not in self.known.records and key not in table.unknown_functions

    def _root(self, site: Site, clauses: list[Clause]) -> list[Statement] | None:
        """ "b is the unique solution in (0, 1) of ...": a claim if b has a meaning, and else what gives it one."""
        clause, known = site.clause, self.known
        if clause.shape is Shape.RANGE or not (named_root := root_named(clause.before)):
            return None
        words, which = named_root
        index = clauses.index(clause)
        back = words[0].count("$") + words[0].count("#")
        if back > index:
            return None
        named = clauses[index - back]
        name = lone_name(named.math.atoms) or (named.shape is Shape.RANGE and lone_name(chain(named.math.atoms)[0][0]))
        if not name or name.key in known.symbols.unknown_functions and name.key not in known.records:
            return None
        if words["interval"]:
            site = replace(site, interval=clauses[index - back + 1].math.atoms)
        found = self.claims.root(site, name.key)
        if isinstance(found, Statement):
            return [found]
        document = site.paragraph.outwards()[-1]
        if found is None or which - {"positive", "negative"}:
            known.ranges.tied[name.key] = document
        if found is not None:
            x, parts = found
            parts += [t.Relation(x, sign, 0) for word, sign in (("positive", ">"), ("negative", "<")) if word in which]
            line = clause.math.atoms[0].line
            known.roots.add(name.key)
            known.ranges.add_root(Condition(all_of(parts), frozenset([x]), line), site.paragraph)
            if which <= {"positive", "negative"}:
                known.ranges.tied.pop(name.key, None)
        return [site.statement(clause.math.atoms, "skipped", "it is an equation whose root is given a name")]


def _is_differential_equation(atoms: Atoms) -> bool:
    """Whether some letter has a prime, and stands again with another number of them."""
    primed = {(found[1], len(found[2])) for found in re.finditer(r"(\S+)((?: ')*) \(", " ".join(texts(atoms)))}
    return any(a == b and m < n for a, m in primed for b, n in primed)


def _has_head(clause: Clause) -> bool:
    sides, signs = chain(clause.math.atoms)
    return bool(signs) and signs[0].text in _EQUALS and head_of(sides[0], sides[1]) is not None
