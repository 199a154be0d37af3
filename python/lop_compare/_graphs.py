"""From graphs, lists of arcs and dicts of successors to instances."""

from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from numbers import Integral, Number
from typing import Any

from . import _core
from ._instance import Edges, Instance, distinct, texts, warn
from ._kinds import is_a, is_missing, plain, refusing


def _attribute(weight: str | None, known: Iterable[str]) -> str | None:
    """As in files, arcs without a `weight` weigh their `value`."""
    names = set(known)
    if weight not in (None, "weight", *names):
        raise ValueError(f"no arc of the graph has the attribute {weight!r}")
    return "value" if weight == "weight" and weight not in names else weight


def _from_edges(n: int, edges: Edges, labels: list[Hashable] | None) -> Instance:
    missing = edges.weights.count(None)
    if 0 < missing < len(edges.weights):
        warn([f"{missing} of {len(edges.weights)} arcs have no weight, and weigh 1"])
    numbers: list[Any] = [1] * missing
    if missing < len(edges.weights):
        numbers = [
            1 if w is None else w if type(w) in (int, float) else plain(w) for w in edges.weights
        ]
    tails, heads = (array("q", [arc[end] for arc in edges.ends]).tobytes() for end in (0, 1))
    return Instance(
        _core.arcs(n, tails, heads, numbers, texts(labels)), labels, edges._replace(weights=numbers)
    )


def from_graph(graph: Any, weight: str | None) -> Instance:
    """A graph of networkx or igraph."""
    if not graph.is_directed():
        raise ValueError(
            "the graph is undirected, so every ordering is worth the same; give a directed graph"
        )
    if is_a(graph, "igraph", "Graph"):
        labels = (
            distinct(graph.vs["name"], "the vertices")
            if "name" in graph.vertex_attributes()
            else None
        )
        weight = _attribute(weight, graph.edge_attributes())
        weights = graph.es[weight] if weight in graph.edge_attributes() else [None] * graph.ecount()
        keys = range(graph.ecount())
        edges = Edges(graph.get_edgelist(), weights, keys, lambda at: graph.es[at].attributes())
        return _from_edges(graph.vcount(), edges, labels)
    items = {node: item for item, node in enumerate(graph)}
    arcs = list(
        graph.edges(data=True, keys=True) if graph.is_multigraph() else graph.edges(data=True)
    )
    weight = _attribute(weight, (name for arc in arcs for name in arc[-1]))
    edges = Edges(
        [(items[arc[0]], items[arc[1]]) for arc in arcs],
        [arc[-1].get(weight) for arc in arcs],
        [arc[2] for arc in arcs] if graph.is_multigraph() else None,
        lambda at: arcs[at][-1],
    )
    return _from_edges(len(items), edges, list(items))


@refusing
def from_arcs(
    arcs: Iterable[Sequence[Any]], items: Iterable[Hashable] = (), weight: str | None = "weight"
) -> Instance:
    """Arcs `(from, to)`, `(from, to, weight)` or `(from, to, attributes)`, and further `items`."""
    numbers = {label: item for item, label in enumerate(dict.fromkeys(items))}
    ends, details = [], []
    for place, arc in enumerate(arcs):
        if (
            isinstance(arc, (str, bytes))
            or len(arc) not in (2, 3)
            or is_missing(arc[0])
            or is_missing(arc[1])
        ):
            raise ValueError(f"arc {place}: expected two items and perhaps a weight, found {arc!r}")
        ends.append(
            (numbers.setdefault(arc[0], len(numbers)), numbers.setdefault(arc[1], len(numbers)))
        )
        details.append(arc[2] if len(arc) == 3 else None)
    name = _attribute(
        weight, (name for detail in details if isinstance(detail, Mapping) for name in detail)
    )
    weights = [
        None if weight is None else d.get(name) if isinstance(d, Mapping) else d for d in details
    ]
    attributes = [detail if isinstance(detail, Mapping) else {} for detail in details]
    edges = Edges(ends, weights, None, attributes.__getitem__)
    return _from_edges(len(numbers), edges, list(numbers))


def from_mapping(data: Mapping[Any, Any], weight: str | None) -> Instance | None:
    """`{a: {b: 2}}`, `{a: [b, c]}` or `{(a, b): 2}`. `None` for a dict of columns."""
    values = data.values()
    if all(isinstance(key, tuple) and len(key) == 2 for key in data) and all(
        isinstance(value, Number) for value in values
    ):
        return from_arcs(((*ends, value) for ends, value in data.items()), (), weight)
    if all(isinstance(value, Mapping) for value in values):
        return from_arcs(
            ((tail, *arc) for tail, arcs in data.items() for arc in arcs.items()), data, weight
        )
    if not all(isinstance(value, (list, tuple, set, frozenset)) for value in values):
        return None
    arcs = [(tail, head) for tail, heads in data.items() for head in heads]
    is_graph = len(set(arcs)) == len(arcs) and any(head in data for _, head in arcs)
    return (
        from_arcs(arcs, data, weight)
        if is_graph or len({len(value) for value in values}) > 1
        else None
    )


def are_arcs(rows: Sequence[Any]) -> bool:
    """Whether nested lists are arcs, and not the rows of a matrix."""
    if not rows or not all(isinstance(row, (list, tuple)) and len(row) in (2, 3) for row in rows):
        return False
    ends = [end for row in rows for end in row[:2]]
    if not any(isinstance(plain(end), Number) or end is None for end in ends):
        # A matrix may be written as texts of numbers.
        return not all(
            isinstance(end, str) and end.lstrip("+-").replace(".", "", 1).isdigit() for end in ends
        )
    are_tuples = all(isinstance(row, tuple) for row in rows)
    if any(len(row) != len(rows) for row in rows):
        return are_tuples or len(rows) > 4
    is_hollow = all(row[at] == 0 for at, row in enumerate(rows))
    if (
        are_tuples
        and not is_hollow
        and all(isinstance(end, Integral) and int(end) >= 0 for end in ends)
    ):
        raise ValueError(
            "these tuples may be arcs or the rows of a matrix: use from_arcs, "
            "or give the rows as lists"
        )
    return False
