"""GML, through NetworkX."""

import re
from dataclasses import replace

from ..base.errors import InputError
from ..base.limits import Limits
from .building import best_names, printable
from .dataset import Dataset
from .networks import read_network
from .options import ReadOptions

#: What precedes the graph's content: comments, and pairs such as `Creator "…"`.
OPENING = re.compile(r'(?:\s++|#.*+|(?!graph\b)\w++\s++(?:"[^"]*+"|[\d.]++))*+graph\s*+\[')
_STRING_OR_COMMENT = re.compile(r'"[^"]*"|#.*')


def read_gml(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    import networkx as nx

    # NetworkX wants each string on one line, and no quotes in comments.
    text = _STRING_OR_COMMENT.sub(_on_one_line, text)
    limits.check("edges", text.count("source") // 2 - limits.vertices, "the graph")
    if opening := OPENING.match(text):
        # Otherwise a repeated edge is an error.
        text = f"{opening[0]} multigraph 1 {text[opening.end() :]}"
    try:
        graph = nx.parse_gml(text, label=None)  # type: ignore[call-overload]
    except Exception as error:  # on a malformed file, NetworkX raises errors of many kinds
        problem = str(error).partition("\n")[0]
        place = re.search(r" at \((\d+), \d+\)$", problem)
        where, problem = (
            (f"line {place[1]}: ", problem[: place.start()]) if place else ("", problem)
        )
        raise InputError(f"{where}bad GML: {printable(problem[:120])}") from None
    labels = [printable(label) for _, label in graph.nodes(data="label")]
    names = best_names(labels, list(map(printable, graph)))
    return replace(read_network(graph, "GML", options, limits), names=names)


def _on_one_line(match: re.Match[str]) -> str:
    found = match[0]
    return "" if found[0] == "#" else found.replace("\n", " ") + "\n" * found.count("\n")
