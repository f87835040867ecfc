"""A NetworkX graph, and the formats that NetworkX parses: GML, GEXF and Pajek."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ...base.errors import InputError, brief
from ...base.limits import Limits
from ..arrival import attribute_in, by_attribute
from ..building import best_names, from_networkx, printable, read_as, warned
from ..dataset import Dataset
from ..options import ReadOptions
from ..text import bad_line

if TYPE_CHECKING:
    import networkx as nx

#: What precedes the graph's content: comments, and pairs such as `Creator "…"`.
GML_OPENING = re.compile(r'(?:\s++|#.*+|(?!graph\b)\w++\s++(?:"[^"]*+"|[\d.]++))*+graph\s*+\[')
_STRING_OR_COMMENT = re.compile(r'"[^"]*"|#.*')
_PAJEK_SECTION = re.compile(r"(?m)^[ \t]*\*(\w+)(.*)")
_PAJEK_VERTEX = re.compile(r"""(?m)^[ \t]*(\d+)[ \t]+(?:"(.*?)"|(\S+))""")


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
    """A section at a time, by number: NetworkX merges equal labels, and skips lists unseen."""
    import networkx as nx

    text = re.sub(r"(?m)^[ \t]*%.*", "", text)
    limits.check("edges", text.count("\n") // 2 - limits.vertices, "a file this long")
    graph: nx.Graph[Any] = nx.Graph()
    sections, size, sides = list(_PAJEK_SECTION.finditer(text)), None, 0
    for section, stop in zip(sections, [*(s.start() for s in sections[1:]), None], strict=False):
        kind, body = section[1].lower(), text[section.end() : stop]
        lines = [" ".join(line.split()) for line in body.split("\n") if line.strip()]
        if kind in ("partition", "vector", "permutation", "cluster"):
            break
        with _parsing("Pajek"):
            if kind == "vertices" and size is None:
                size, sides, *_ = map(int, f"{section[2]} 0".split())
                limits.check("vertices", size, "the declared graph")
                graph.add_nodes_from(range(1, size + 1))
                labels = _PAJEK_VERTEX.findall(body)
                graph.add_nodes_from((int(n), {"label": a or b}) for n, a, b in labels)
            elif kind in ("edges", "arcs", "edgeslist", "arcslist") and size is not None:
                if "list" not in kind and (short := [row for row in lines if " " not in row]):
                    raise ValueError(f"{brief(short[0])} is no edge")
                rows = lines if "list" in kind else [" ".join(row.split()[:2]) for row in lines]
                graph.update(nx.parse_adjlist(rows, nodetype=int))
            elif kind == "matrix" and size is not None:
                if any(len(row.split()) != size - sides for row in lines) or len(lines) != (
                    sides or size
                ):
                    raise ValueError("the matrix does not have a row and a column for each vertex")
                for u, row in enumerate(lines, 1):
                    graph.add_edges_from(
                        (u, v) for v, x in enumerate(row.split(), sides + 1) if float(x)
                    )
            elif kind != "network" or size is not None:
                line = text.count("\n", 0, section.start()) + 1
                raise bad_line(line, f"*{kind[:20]} is out of place; give one network in a file")
    if size is None:
        raise InputError("a Pajek file needs a line *Vertices, and this has none")
    if len(graph) > size:
        raise InputError(f"vertex {list(graph)[size]} is not among the {size:,} that are declared")
    return _labeled(graph, "Pajek", options, limits)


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
