"""Which results of a paper rest on which, read from what the proofs use."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..proof.results import Result
from .layout import Edge, Layout, lay_out
from .outline import Group, Outline, tally

_FEW = 30  # claims: where they have no places, so many are drawn one by one


@dataclass(frozen=True)
class Node:
    anchor: str
    name: str
    title: str
    counts: dict[str, int]
    x: float
    y: float

    @property
    def verdict(self) -> str:
        """The weakest, leaving aside what is refuted if anything else stands: that is marked apart."""
        weakest_first = ("undecided", "tested", "cited", "enclosed", "proved", "refuted")
        return next(verdict for verdict in weakest_first if verdict in self.counts)


@dataclass(frozen=True)
class Graph:
    nodes: Sequence[Node]
    layout: Layout
    of_claims: bool


def graph(outline: Outline) -> Graph | None:
    results = [result for result in outline.by_id.values() if not result.auxiliary]
    groups = outline.by_place(results)
    of_claims = len(results) <= _FEW and (len(groups) < 4 or not outline.places)
    if of_claims:
        groups = [Group(r.id, r.id.partition(".")[2] or r.id, r.topic, (r,)) for r in results]
    if len(groups) < 2:
        return None
    layout = lay_out([group.key for group in groups], _edges(outline, groups))
    nodes = [
        Node(g.results[0].id, g.name.strip("`"), g.title, tally(g.results), *layout.centres[g.key]) for g in groups
    ]
    return Graph(nodes, layout, of_claims)


def _edges(outline: Outline, groups: Sequence[Group]) -> list[Edge]:
    """No arrow that others imply. Where results borrow steps from each other, only the way that most steps go."""
    home = {result.id: group.key for group in groups for result in group.results}
    weights = Counter(
        (home[used], group.key)
        for group in groups
        for result in group.results
        for used in _through_lemmas(outline, result)
        if home[used] != group.key
    )
    edges: list[Edge] = []
    for (a, b), _ in weights.most_common():
        if a not in _reached(b, edges):
            edges.append((a, b))
    return [(a, b) for a, b in edges if b not in _reached(a, [edge for edge in edges if edge != (a, b)])]


def _through_lemmas(outline: Outline, result: Result) -> list[str]:
    """The claims that it uses, directly or by way of our lemmas alone."""
    found = list(result.uses)
    for id in found:
        found += [more for more in outline.by_id[id].uses if outline.by_id[id].auxiliary and more not in found]
    return [id for id in found if not outline.by_id[id].auxiliary]


def _reached(start: str, edges: Iterable[Edge]) -> list[str]:
    found = [start]
    for node in found:
        found += [b for a, b in edges if a == node and b not in found]
    return found
