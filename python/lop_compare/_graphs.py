"""From graphs, lists of arcs and dicts of successors to instances."""

from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from copy import copy
from numbers import Integral, Number
from typing import Any

from . import _core
from ._instance import Edges, Instance, distinct, texts, warn
from ._kinds import is_a, is_missing, plain, refusing

UNDIRECTED = "the graph is undirected, so every ordering is worth the same; give a directed graph"
GIVE_THE_GRAPH = "give the multigraph itself, or its edges(data=True)"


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
        raise ValueError(UNDIRECTED)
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


def is_view(data: object) -> bool:
    """Whether `data` is a view that networkx gives of a graph's edges."""
    views = ("OutEdgeView", "OutEdgeDataView")
    return any(is_a(data, "networkx.classes.reportviews", name) for name in views)


def _of_view(view: Any) -> tuple[list[Sequence[Any]], list[Hashable] | None]:
    """The arcs of a view with their attributes, and the keys of a multigraph's."""
    name = type(view).__name__
    if not name.startswith(("Out", "In")):
        raise ValueError(UNDIRECTED)
    is_plain = isinstance(view, Mapping)
    arcs: list[Any] = [(*arc, own) for arc, own in view.items()] if is_plain else list(view)
    if "Multi" not in name or not (is_plain or view.keys):
        return arcs, None
    return [arc[:2] + arc[3:] for arc in arcs], [arc[2] for arc in arcs]


def _may_be_keys(ends: list[tuple[int, int]], details: list[Any]) -> bool:
    """Whether the `details` count each pair's arcs from 0, as a multigraph's keys do."""
    counts: dict[tuple[int, int], int] = {}
    for pair, detail in zip(ends, details, strict=True):
        if type(detail) is not int or detail != counts.get(pair, 0):
            return False
        counts[pair] = detail + 1
    return bool(ends)


def _is_keyed(detail: Any) -> bool:
    return isinstance(detail, dict) and isinstance(detail.get(0), Mapping)


@refusing
def from_arcs(
    arcs: Iterable[Sequence[Any]], items: Iterable[Hashable] = (), weight: str | None = "weight"
) -> Instance:
    """Arcs `(from, to)`, `(from, to, weight)` or `(from, to, attributes)`, and further `items`."""
    arcs, keys = _of_view(arcs) if is_view(arcs) else (arcs, None)
    return _from_list(arcs, items, weight, keys)


def _from_list(
    arcs: Iterable[Sequence[Any]],
    items: Iterable[Hashable],
    weight: str | None,
    keys: list[Hashable] | None,
) -> Instance:
    numbers = {label: item for item, label in enumerate(dict.fromkeys(items))}
    # An iterator may yield one list again and again, with other items in it.
    arcs = list(arcs if isinstance(arcs, Sequence) else map(copy, arcs))

    def refuse(is_bad: Callable[[Sequence[Any]], bool]) -> None:
        for place, arc in enumerate(arcs):
            if is_bad(arc):
                expected = "expected two items and perhaps a weight"
                raise ValueError(f"arc {place}: {expected}, found {arc!r}")

    refuse(lambda arc: isinstance(arc, (str, bytes)) or len(arc) not in (2, 3))
    number = numbers.setdefault
    ends = [(number(arc[0], len(numbers)), number(arc[1], len(numbers))) for arc in arcs]
    if any(map(is_missing, numbers)):
        refuse(lambda arc: is_missing(arc[0]) or is_missing(arc[1]))
    details: list[Any] = [arc[2] if len(arc) == 3 else None for arc in arcs]
    if weight is not None and keys is None and _may_be_keys(ends, details):
        raise ValueError(f"the arcs' third values may be keys, and no weights: {GIVE_THE_GRAPH}")
    mappings = {kind for kind in set(map(type, details)) if issubclass(kind, Mapping)}
    described = [detail for detail in details if type(detail) in mappings]
    if any(map(_is_keyed, described)):
        raise ValueError(f"an arc's attributes may be parallel arcs by key: {GIVE_THE_GRAPH}")
    name = _attribute(weight, (name for detail in described for name in detail))
    weights = [
        None if weight is None else d.get(name) if type(d) in mappings else d for d in details
    ]
    edges = Edges(
        ends, weights, keys, lambda at: details[at] if type(details[at]) in mappings else {}
    )
    return _from_edges(len(numbers), edges, list(numbers))


def from_mapping(data: Mapping[Any, Any], weight: str | None) -> Instance | None:
    """`{a: {b: 2}}`, `{a: [b, c]}` or `{(a, b): 2}`. `None` for what may be a table."""
    values = data.values()
    if is_a(data, "networkx.classes.coreviews", "MultiAdjacencyView"):
        keyed = [
            (key, (tail, head, attributes))
            for tail, heads in data.items()
            for head, parallel in heads.items()
            for key, attributes in parallel.items()
        ]
        return _from_list([arc for _, arc in keyed], data, weight, [key for key, _ in keyed])
    if all(isinstance(key, tuple) and len(key) == 2 for key in data) and all(
        isinstance(value, Number) for value in values
    ):
        return from_arcs(((*ends, value) for ends, value in data.items()), (), weight)
    if all(isinstance(value, Mapping) for value in values):
        arcs = [(tail, *arc) for tail, heads in data.items() for arc in heads.items()]
        is_table = len(data) > 1 and len({frozenset(heads) for heads in values}) == 1
        is_table = is_table and not all(isinstance(arc[2], Mapping) for arc in arcs)
        return None if is_table else from_arcs(arcs, data, weight)
    if not all(isinstance(value, (list, tuple, set, frozenset)) for value in values):
        return None
    pairs = [(tail, head) for tail, heads in data.items() for head in heads]
    if len({len(value) for value in values}) > 1:
        return from_arcs(pairs, data, weight)
    if len(set(pairs)) < len(pairs) or not any(head in data for _, head in pairs):
        return None
    if len(pairs) == len(data) ** 2 and all(isinstance(head, Number) for _, head in pairs):
        raise ValueError(
            "these lists may be successors or the columns of a matrix: use from_arcs, or a frame"
        )
    return from_arcs(pairs, data, weight)


def are_arcs(rows: Sequence[Any]) -> bool:
    """Whether nested lists are arcs, and not the rows of a matrix."""
    if not rows or not all(isinstance(row, (list, tuple)) and len(row) in (2, 3) for row in rows):
        return False
    ends = [end for row in rows for end in row[:2]]
    one_of_each_type = {type(end): end for end in ends}.values()
    if not any(isinstance(plain(end), Number) or end is None for end in one_of_each_type):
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
