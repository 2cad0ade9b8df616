"""What a sentence does with each of its formulas: define, assume, impose or assert. Only its words are used."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

from .atoms import is_letter
from .displays import Math
from .document import Sentence
from .statements import Doubt


class Shape(Enum):
    TERM = auto()  # no relation
    RANGE = auto()  # x > 0, for a free variable
    VALUE = auto()  # x = 2, for a free variable or a named constant
    BOUND = auto()  # another inequality that calls no function
    NUMBER = auto()  # a rounded value of something that cannot be set
    LIMIT = auto()  # x -> 0
    OTHER = auto()


class Role(Enum):
    MENTION = auto()
    CLAIM = auto()
    DEFINITION = auto()  # let, define, set
    NAMING = auto()  # where, with: a definition if the name is new
    CONDITION = auto()  # for its sentence
    ASSUMPTION = auto()  # for the rest of its scope
    IMPOSED = auto()


@dataclass(eq=False)
class Clause:
    """A formula in its sentence. In the texts, `$` stands for a term and `#` for a relation."""

    math: Math
    shape: Shape
    before: str
    lead: str  # since the previous relation
    after: str
    role: Role = Role.MENTION
    cue: str = ""  # the words that gave it the role
    doubt: Doubt = Doubt.NONE
    why: str = ""
    conditions: list[Clause] = field(default_factory=list)
    plain: bool = False  # no word before it could narrow its range
    qualified: bool = False  # by words such as "for the gamma law"
    ties: list[str] = field(default_factory=list)  # the variables that it names as unknowns
    otherwise: Clause | None = None  # holds where this condition fails

    def distrust(self, doubt: Doubt, why: str) -> None:
        if doubt > self.doubt:
            self.doubt, self.why = doubt, why


def _words(pattern: str) -> re.Pattern[str]:
    alternatives = "|".join(part.replace("_", " ") for part in pattern.split())
    return re.compile(rf"(?<![a-z])(?:{alternatives})(?![a-z])")


_ASSERT = _words(
    """then hence thus therefore so(?!_as) consequently accordingly whence moreover furthermore clearly indeed finally
    (?:we|one)(?:_[a-z]+)?_(?:have|has|get|obtain|find|see|compute|conclude|deduce|recover|arrive|know|claim|reach)s?
    gives? yields? impl(?:y|ies) shows? shown follows since because note notice observe recall(?:ing)? using namely
    that_is i_e whereas while produces leads?_to results?_in reduces?_to simplif(?:y|ies)_to becomes? reads holds
    prove verif(?:y|ies) checks? confirms? equals? (?:from|by)_which to_(?:get|obtain|find|see) left_with
    (?:expressed|written|rewritten)_(?:by|as)"""
)
_DEFINE = _words("define[sd]? defining definition_of_\\$_is set setting put putting write writing denotes? introduce")
_LET = _words("let letting take taking consider choose choosing chosen pick fix fixing throughout specify")
_SUPPOSE = _words("assume[sd]? assuming suppose supposing (?:hypothesis|assumption)_(?:that|is|reads)")
_IF = _words("if when whenever provided unless once as_long_as in_case")
_NAME = _words("where here with given_by")
_FOR = _words("for on at in given case cases over under region range regime across as near")
_CUES = (
    (_ASSERT, Role.CLAIM),
    (_DEFINE, Role.DEFINITION),
    (_LET, Role.ASSUMPTION),
    (_SUPPOSE, Role.ASSUMPTION),
    (_IF, Role.CONDITION),
    (_NAME, Role.NAMING),
    (_FOR, Role.CONDITION),
)
_IMPOSE = _words(
    """solves? solving solved solutions?_(?:\\$_)?(?:of|to) equations? roots?_of zeros?_of conditions? constraints?
    subject_to requires? required requiring requirement impose[sd]? imposing demand(?:s|ing) seek look(?:ing)?_for
    search want wish must should (?:we|one)_needs?(?!s?_(?:only_)?to_(?:show|prove|check|verify)) such_that so_as s_t
    problem equating to_zero equal_to matching pasting smooth_fit stationarity critical_points? fixed_points?
    determine[sd]? ansatz guess try postulate odes? pde hjb system criterion normali[sz]ation indifferen(?:t|ce)
    equilibrium balance vanish(?:es)? (?:for|at)_which in_order_(?:that|to_have) ensures? until corresponds?_to
    means(?!_of) amounts?_to"""
)
_CITED = re.compile(r"\b(equation|condition|problem|ode|system)s? (in )?(<ref>|lemma|theorem|proposition)")
_DENY = _words(
    """not(?!_(?:only|difficult|hard|surprising)) never cannot false(?!_(?:alarm|negative|positive)) fails? wrong(?:ly)?
    incorrect(?:ly)? erroneous(?:ly)? mistake(?:s|n|nly)? tempt(?:ing|ed) naive(?:ly)? might could
    would(?!_(?!be|have|get|give|yield|imply|obtain|follow|mean|find|hold)[a-z]+_,)
    may(?!_(?:be_)?(?:writ|rewrit|express|check|verif)) conjectur(?:e|es|ed) whether claim(?:s|ed)_(?:in|by) misprint
    typo no(?!_loss) none neither nor unlike rather_than instead_of heuristic(?:ally)? formally roughly
    approximate(?:ly)? approximations? asymptotic(?:ally)? order(?!_(?:to|that|statistic|derivative|quantit))
    neglect(?:ing)? ignoring dropping lineari[sz](?:ed|ing) modulo mod either eventually sufficiently enough
    some(?!_(?:algebra|calc|comput|simplif|manip|rearr|work|arbitrary)) exists? typically usually often sometimes
    possibl[ey] case_that isnt doesnt except believe[sd]? thinks? expects?_that hope[sd]? guess(?:es|ed)?"""
)
_DENY_AFTER = re.compile(
    r"^[ ,]*(?:\$ |<ref> |which |this |and this |but this |however |, )*"
    r"(?:is (?:not|false|wrong|incorrect|impossible|absurd|violated|never)|(?:does|do|need|can|may|will) not|fails?"
    r"|cannot|would|has (?:\w+ ){0,3}(?:solutions?|roots?)|holds? (?:only|exactly|precisely|iff?|when)|means"
    r"|only (?:at|for|if|when|in|on|once)"
    r"|forces|determines|defines|characteri[sz]es|admits|occurs|happens"
    r"|is (?:solved|equivalent|attained|reached|required|needed|imposed|called))\b"
)
_HEDGE_AFTER = _words(
    """(?:for|when|if|provided|as_long_as|once)_(?:all_)?(?:\\$_(?:is_)?)?(?:[a-z]+_)?(?:large|small|suitable|near)
    enough eventually approximately asymptotically up_to(?!_\\$) order except unless modulo contradict[a-z]* absurd
    (?:a|some|one|a_unique|two)_(?:point|value|root)s? for_some for_a_unique for_exactly"""
)
_EQUIVALENCE = _words("iff only_(?:if|when|for) (?:exactly|precisely)_(?:if|when) equivalent(?!_(?:form|expression)_#)")
_PHRASES = _words(
    """in_(?:terms_of|particular|other_words|fact|closed_form|summary|turn|addition|general|short|view_of|what_follows)
    for_(?:example|instance|short|brevity|convenience|simplicity|later_use|completeness) with_respect_to at_once
    on_the_other_hand in_the_same_way in_<ref> with_<ref> defined_(?:in|by)_<ref> without_loss_of_generality on_average
    in_the_(?:last|first|second|final)_[a-z]+ in_(?:section|lemma|theorem|proposition|remark|appendix|figure|fig)
    with_(?:this|these|that)_(?:notation|insight|choice|in_hand) for_(?:all|any|every|each)_\\$_such_that_\\$_exists
    on_both_sides for_the_(?:denominator|numerator|proof|second|first|last|upper|lower) for_(?:the_)?parameters
    in_the_(?:definition|formula|expression|proof|notation|variable|level) with_the_(?:help|substitution|notation)
    with_(?:these|those|the_same)_(?:values|parameters|numbers|data|figures) with_equality(?:_[a-z]+){1,4}"""
)
_SETTING = _words(
    """(?:if|when|whenever|unless|provided|assuming|suppose|assume|supposing)(?!_(?:that_)?[#$]) without regime special
    cases?(?!_(?:where_|of_|are_)?[#$])(?!_are$) in_the_(?:limit|absence|presence) doubl(?:ing|ed) halv(?:ing|ed)
    tripl(?:ing|ed) (?:increas|decreas|rais|reduc|lower|chang|revers|swapp|switch|remov)ing_(?:the|\\$)
    replac(?:ing|ed)"""
)
# "For the gamma law, ..." opens a new setting; "the formula for the mean" at most hints at one.
_PREPOSITION = r"(?:for|with|under) (?!(?:all |any |every |each |an? |the )?(?:[a-z]+ ){0,2}[#$])[a-z]+"
_OPENING = re.compile(rf"(?:^|(?<=[,;:] )|(?<=and )|(?<=but )|(?<=while )){_PREPOSITION}")
_PART = re.compile(
    r"\b(?:(?:at|in|on|near|inside|outside|above|below|beyond|along) (?:the|this|that|its)"
    r"(?!(?: [a-z]+)? [#$])|there|otherwise|instead)\b"
)
_PLAIN = _words(
    """a an the this that these it we one is are and also now by from of to in for all any every each with as further
    first second next last similarly likewise easy easily readily direct simple short computation calculation algebra
    lemma theorem proposition corollary formula bound bounds estimate estimates inequality inequalities identity above
    combining plugging substituting into definition function both sides we_only_have see seen be can always"""
)
_SEPARATOR = re.compile(r"[,;:()]")
_CONNECTOR = re.compile(r"^[ ,;()]*(?:(?:and|or|as well as|together with|also|resp|respectively|but)[ ,]*)*$")
_OPENS = re.compile(r"^(?:[;:]|, (?:and|but|while|whereas|so|then|hence)\b|and\b|while\b|whereas\b|but\b)")
_RANGES = (Shape.RANGE, Shape.VALUE, Shape.BOUND)


def clauses_of(sentence: Sentence, shape_of: Callable[[Math], Shape], preface: str = "") -> list[Clause]:
    """`preface` is the sentence that led into the list in which this one stands."""
    shapes = {item: shape_of(item) for item in sentence.items if isinstance(item, Math)}
    words = [item if isinstance(item, str) else "#$"[shapes[item] is Shape.TERM] for item in sentence.items]
    clauses, start = [], 0
    for index, item in enumerate(sentence.items):
        if isinstance(item, Math):
            before = f"{preface} {' '.join(words[max(0, index - 120) : index])}".strip()
            lead = " ".join(words[max(start, index - 120) : index]) if start else before
            clauses.append(Clause(item, shapes[item], before, lead, " ".join(words[index + 1 : index + 40])))
            start = start if shapes[item] is Shape.TERM else index + 1
    relations = [clause for clause in clauses if clause.shape is not Shape.TERM]
    for number, clause in enumerate(relations):
        _assign_role(clause, relations[max(0, number - 20) : number], alone=len(relations) == 1)
    _attach_conditions(clauses)
    for clause in clauses:
        _weigh(clause)
    return clauses


def _last(pattern: re.Pattern[str], text: str) -> re.Match[str] | None:
    matches = list(pattern.finditer(text))
    return matches[-1] if matches else None


def _assign_role(clause: Clause, earlier: list[Clause], alone: bool) -> None:
    lead, shape = _PHRASES.sub("~", clause.lead), clause.shape
    if earlier and _CONNECTOR.match(lead):
        _inherit_role(clause, earlier)
        return
    near = _SEPARATOR.split(lead.rstrip(" ,:("))[-1]
    cues = [(found.end(), found[0], role, pattern) for pattern, role in _CUES if (found := _last(pattern, lead))]
    adjacent = re.search(r"\b(for|on|at|in|case|given|as)( all| any| every| each| the case)?$", lead)
    if shape not in _RANGES and shape is not Shape.LIMIT:
        cues = [cue for cue in cues if cue[3] is not _FOR]
    elif shape is not Shape.RANGE and not adjacent:
        cues = [cue for cue in cues if cue[3] is not _FOR or (cue[1] in ("for", "case") and cue[1] in near.split())]
    # These govern no further than their own part of the sentence.
    cues = [cue for cue in cues if cue[3] not in (_IF, _NAME, _FOR) or cue[0] > len(lead.rstrip(" ,:(")) - len(near)]
    end, clause.cue, clause.role, pattern = max(cues, key=lambda cue: cue[0], default=(0, "", Role.CLAIM, _ASSERT))
    if (
        pattern in (_IF, _SUPPOSE, _LET)
        and shape is Shape.NUMBER
        or (clause.cue == "for" and alone and ", for" in lead and shape is Shape.BOUND)
    ):
        clause.role = Role.CLAIM
    elif pattern is _IF and shape is Shape.OTHER and clause.math.display and len(lead[end:].split()) > 3:
        clause.role = Role.CLAIM  # "If the rate grows we see [display]": the condition was the words
    elif clause.role is Role.NAMING and shape is Shape.RANGE:
        clause.role = Role.CONDITION if earlier or lead.startswith("with") else Role.ASSUMPTION
    elif shape is Shape.RANGE and clause.role is Role.DEFINITION:
        clause.role = Role.ASSUMPTION
    supposed, asserted = (_last(pattern, clause.before) for pattern in (_SUPPOSE, _ASSERT))
    if not clause.cue and (shape is Shape.RANGE or supposed and not (asserted and asserted.end() > supposed.end())):
        clause.role = Role.ASSUMPTION if shape is Shape.RANGE or "," not in lead else clause.role
    if shape is Shape.RANGE and clause.cue in ("taking", "choosing", "letting", "fixing"):
        clause.role = Role.CONDITION
    imposing = _last(_IMPOSE, _CITED.sub(lambda found: "~" * len(found[0]), lead))
    if imposing and shape is not Shape.RANGE and (imposing.end() >= end or pattern is _NAME and clause.cue == "with"):
        clause.role, clause.cue = Role.IMPOSED, imposing[0]


def _inherit_role(clause: Clause, earlier: list[Clause]) -> None:
    """After a comma or an `and` alone."""
    previous, lead = earlier[-1], clause.lead.strip()
    main = next((c for c in reversed(earlier) if c.role is not Role.CONDITION), None)
    clause.role, clause.cue = previous.role, previous.cue
    same_display = clause.math.display == previous.math.display
    if previous.role is Role.CONDITION:
        listed = clause.shape in _RANGES and lead and (clause.shape is Shape.RANGE or clause.shape is previous.shape)
        if not (same_display and (listed or lead == "and" and not main)):
            clause.role, clause.cue = (main.role, main.cue) if main else (Role.CLAIM, "")
            if not main and (found := _last(_DEFINE, previous.before) or _last(_LET, previous.before)):
                clause.role, clause.cue = Role.DEFINITION, found[0]
        elif clause.shape is Shape.VALUE and lead == "," and not clause.after.startswith(("and #", ", ")):
            clause.role, clause.cue = Role.CLAIM, ""  # "For a = 1, b = 2." ends with what it asserts
    elif clause.shape is Shape.RANGE and previous.shape is not Shape.RANGE and "and" not in lead:
        clause.role, clause.cue = Role.CONDITION, "for"
    elif clause.shape is Shape.LIMIT and previous.shape is Shape.LIMIT:
        clause.role, clause.cue = Role.CONDITION, "as"
    elif previous.role is Role.ASSUMPTION and previous.cue in ("", "throughout", "taking", "letting", "fixing"):
        if clause.shape not in _RANGES:
            clause.role, clause.cue = Role.CLAIM, ""
    elif previous.cue in ("setting", "putting", "writing", "with", "assuming") and "and" not in lead:
        listed = clause.shape in _RANGES or (same_display and clause.math.display > 0)
        clause.role, clause.cue = (clause.role, clause.cue) if listed else (Role.CLAIM, "")


def _weigh(clause: Clause) -> None:
    before, after = (_PHRASES.sub("~", text) for text in (clause.before, clause.after))
    trailing = "".join(after.partition("#")[:2]).partition(",")[0]
    if (
        found := _SETTING.search(before)
        or _OPENING.search(before)
        or _SETTING.search(trailing)
        or _OPENING.match(trailing)
    ):
        clause.distrust(Doubt.GRAVE, f'the words "{found[0].strip()} ..." may set a condition')
    ranged = any(condition.shape is Shape.RANGE for condition in clause.conditions)
    clause.qualified = bool(re.search(_PREPOSITION, before) or re.search(_PREPOSITION, trailing))
    own_part = before.rpartition(", and the ")[2]
    if not ranged and (found := _PART.search(own_part) or _PART.search(trailing)):
        clause.distrust(Doubt.SLIGHT, f'the words "{found[0]} ..." may restrict its range')
    if found := _IMPOSE.search(own_part):
        clause.distrust(Doubt.SLIGHT, f'the word "{found[0]}" suggests that it may follow from a condition')
    if clause.cue in ("with", "where"):
        clause.distrust(
            Doubt.GRAVE if clause.cue == "with" else Doubt.SLIGHT, f'after "{clause.cue}" it may be a condition'
        )
    clause.plain = not re.search("[a-z]", _PLAIN.sub("", _ASSERT.sub("", before.replace("<ref>", ""))))
    denial = _DENY.search(re.split(r"[;:]|, (?:for$|since|because|but|whereas)", before)[-1]) or _DENY_AFTER.search(
        after
    )
    denial = denial or _HEDGE_AFTER.search(after.partition(";")[0]) or _EQUIVALENCE.search(f"{before} # {after}")
    denial = denial or re.search(r"\b(large|small|near|close)\b[^,]*\$|\$ (is )?(large|small|near|close)\b", before)
    denial = denial or re.search(r"\bor$", before.rstrip(" ,")) or re.match(r"(, )?or #", after)
    denial = denial or re.search(r"\b(odd|even|prime) (integers? |numbers? )?[#$]", f"{before} # {after}")
    question = re.match(r"(which|what|how|why|does|do|is|can)\b(?!.*, (because|since)$)", before)
    denial = denial or re.match(r"implies #", after) or question
    if denial:
        clause.distrust(Doubt.TOTAL, f'it is not clear that it is asserted ("{denial[0].strip(" ,#$")}")')


def _letters(clause: Clause) -> set[str]:
    return {atom.text for atom in clause.math.atoms if is_letter(atom.text)}


def _attach_conditions(clauses: list[Clause]) -> None:
    """A condition governs what follows it, or, if it trails a formula, what went before."""
    leading: list[Clause] = []
    waiting: list[Clause] = []  # the formulas that no condition has trailed yet
    trailed: list[Clause] = []
    last_condition = None
    for clause in clauses:
        if clause.shape is Shape.TERM:
            if re.match(r"(is|are|gives|equals|tends|converges)\b", clause.after) or "gives" in clause.before[-8:]:
                clause.conditions = list(leading)
                waiting.append(clause)
            continue
        if clause.role is Role.CONDITION:
            last_condition = clause
            ends = not clause.after or re.match(r"[,;:)]|and\b|wh(ere|ile)|by\b", clause.after)
            opens = _OPENS.match(clause.lead) or (clause.lead.startswith(",") and not ends and not clause.math.display)
            continues = bool(trailed) and not waiting and _CONNECTOR.match(clause.lead)
            if continues or (waiting and not opens):
                waiting = waiting[-1:] if clause.shape is Shape.LIMIT else waiting
                trailed, waiting = trailed if continues else waiting, []
                for main in trailed:
                    main.conditions.append(clause)
                if re.match(r"(, )?(we|it|one)\b", clause.after):
                    leading.append(clause)
            else:
                if waiting or trailed:  # "for x < b ..., whereas for x > b ..."
                    leading = [old for old in leading if not _letters(old) & _letters(clause)]
                leading, waiting, trailed = [*leading, clause], [], []
        else:
            clause.conditions = list(leading)
            if last_condition and (clause.after.startswith("otherwise") or "otherwise" in clause.lead):
                clause.otherwise = last_condition
                clause.conditions = [c for c in leading if c is not last_condition]
            new_row = clause.math.display and waiting and waiting[-1].math.display != clause.math.display
            waiting = [clause] if new_row or clause.lead.startswith(";") else [*waiting[-8:], clause]
