"""A NetworkX graph, and the formats that NetworkX parses: GML, GEXF and Pajek."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ...base.errors import InputError, brief
from ...base.limits import Limits
from ..arrival import attribute_in, by_attribute
from ..building import best_names, from_networkx, from_pairs, printable, read_as, warned
from ..dataset import Dataset
from ..options import ReadOptions
from ..rows import check_length

if TYPE_CHECKING:
    import networkx as nx

#: What precedes the graph's content: comments, and pairs such as `Creator "…"`.
GML_OPENING = re.compile(r'(?:\s++|#.*+|(?!graph\b)\w++\s++(?:"[^"]*+"|[\d.]++))*+graph\s*+\[')
_STRING_OR_COMMENT = re.compile(r'"[^"]*"|#.*')
_PAJEK_SECTION = re.compile(r"(?m)^[ \t]*\*(\w+)(.*)")
_PAJEK_VERTEX = re.compile(r"""(?m)^[ \t]*(\d{1,9})[ \t]+(?:"(.*?)"|(\S+))""")


def read_network(
    graph: "nx.Graph[Any]", title: str, options: ReadOptions, limits: Limits
) -> Dataset:
    waves = [data.get(attribute_in(options)) for _, data in graph.nodes(data=True)]
    return by_attribute(read_as(from_networkx(graph, limits), title), waves, options)


def read_gml(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    import networkx as nx

    # NetworkX wants each string on one line, and no quotes in comments.
    text = _STRING_OR_COMMENT.sub(_on_one_line, text)
    limits.check("edges", text.count("source") // 2 - limits.vertices, "the graph")
    if opening := GML_OPENING.match(text):
        # Otherwise a repeated edge is an error.
        text = f"{opening[0]} multigraph 1 {text[opening.end() :]}"
    with _parsing("GML"):
        graph = nx.parse_gml(text, label=None)  # type: ignore[call-overload]
    return _labeled(graph, "GML", options, limits)


def _on_one_line(match: re.Match[str]) -> str:
    found = match[0]
    return "" if found[0] == "#" else found.replace("\n", " ") + "\n" * found.count("\n")


def read_gexf(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    import networkx as nx

    if re.search("<!(?:ENTITY|DOCTYPE)", text):
        raise InputError("the XML declares entities, which are not allowed; remove them")
    limits.check("edges", text.count("<edge") // 2 - limits.vertices, "the graph")
    # NetworkX knows few versions, and refuses a mix of directions. Neither changes an edge.
    text = re.sub(r"<\?xml.*?\?>|<viz:[^<>]*/>", "", text.lstrip())
    text = re.sub(r"""\s(?:defaultedge)?type=["'](?:(?:un)?directed|mutual)["']""", "", text)
    text = re.sub(r"""(<gexf\b[^<>]*?)\sxmlns=["'].*?["']""", r"\1", text, count=1)
    text = text.replace("<gexf", '<gexf xmlns="http://www.gexf.net/1.2draft"', 1)
    with _parsing("GEXF"):
        graph = nx.read_gexf(io.BytesIO(text.encode()))
    is_dynamic = re.search(r"<spell\b|<edge\b[^<>]*\s(?:start|end)=", text)
    warnings = ["the times are not applied: every edge that ever exists is read"] * bool(is_dynamic)
    return warned(_labeled(graph, "GEXF", options, limits), *warnings)


def read_pajek(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    """A section at a time, by number. `nx.read_pajek` merges equal labels, and skips lists."""
    text = re.sub(r"(?m)^[ \t]*%.*", "", text)
    check_length(text, limits)
    _, *parts = _PAJEK_SECTION.split(re.split(r"(?im)^\*(?:partition|vector|cluster)", text)[0])
    sections = list(zip(map(str.lower, parts[::3]), parts[1::3], parts[2::3], strict=True))
    sections = sections[1:] if sections and sections[0][0] == "network" else sections
    if not sections or sections[0][0] != "vertices":
        raise InputError("a Pajek file begins with a line *Vertices, and this does not")
    with _parsing("Pajek"):
        size, left, *_ = map(int, f"{sections[0][1]} 0".split())
        limits.check("vertices", size, "the declared graph")
        edges = [e for kind, _, body in sections[1:] for e in _pajek_edges(kind, body, size, left)]
    if strangers := [v for edge in edges for v in edge if not 1 <= v <= size]:
        raise InputError(
            f"vertex {brief(strangers[0])} is not among the {size:,} that are declared"
        )
    labels = {int(n): quoted or bare for n, quoted, bare in _PAJEK_VERTEX.findall(sections[0][2])}
    names = best_names([labels.get(v) for v in range(1, size + 1)], range(1, size + 1))
    return read_as(from_pairs(names, np.array(edges, int).reshape(-1, 2) - 1, limits), "Pajek")


def _pajek_edges(kind: str, body: str, size: int, left: int) -> list[tuple[int, int]]:
    """In a network of two modes, the first `left` vertices are a matrix's rows."""
    import networkx as nx

    rows = list(filter(None, map(str.split, body.split("\n"))))
    if kind == "matrix" and len(rows) == (left or size) and {*map(len, rows)} <= {size - left}:
        entries = ((u, v, x) for u, row in enumerate(rows, 1) for v, x in enumerate(row, left + 1))
        return [(u, v) for u, v, x in entries if float(x)]
    if kind in ("edges", "arcs") and all(len(row) > 1 for row in rows):
        return list(nx.parse_edgelist(map(" ".join, rows), nodetype=int, data=False).edges)
    if kind in ("edgeslist", "arcslist"):
        return list(nx.parse_adjlist(map(" ".join, rows), nodetype=int).edges)
    raise ValueError(f"*{kind} is out of place, or has a row of the wrong length")


def _labeled(graph: "nx.Graph[Any]", title: str, options: ReadOptions, limits: Limits) -> Dataset:
    labels = [printable(data.get("label")) for _, data in graph.nodes(data=True)]
    names = best_names(labels, list(map(printable, graph)))
    return replace(read_network(graph, title, options, limits), names=names)


@contextmanager
def _parsing(title: str) -> Iterator[None]:
    """On a malformed file, NetworkX raises errors of many kinds."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        problem = str(error).partition("\n")[0]
        place = re.search(r" at \((\d+), \d+\)$", problem)
        where, problem = (
            (f"line {place[1]}: ", problem[: place.start()]) if place else ("", problem)
        )
        raise InputError(f"{where}bad {title}: {printable(problem[:120])}") from None
