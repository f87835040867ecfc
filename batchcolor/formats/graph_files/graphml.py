"""GraphML. Only nodes, edges, labels and waves are read, so no other attribute can fail."""

import re
from dataclasses import dataclass, field

import numpy as np

from ...base.errors import InputError, brief, counted
from ...base.limits import Limits
from ..arrival import attribute_in, by_attribute
from ..building import best_names, chosen_graph, from_pairs, read_as, warned
from ..dataset import Dataset
from ..options import ReadOptions

_DEEPEST = 200


@dataclass
class _Collector:
    """The XML parser's target. It keeps one top-level graph, with the graphs nested in it."""

    wanted: int
    limits: Limits
    #: The attribute that gives a node's wave.
    wave_attribute: str
    graphs: int = 0
    #: From a node's id to the pieces of its label.
    nodes: dict[str, list[str]] = field(default_factory=dict)
    waves: dict[str, list[str]] = field(default_factory=dict)
    ends: list[str] = field(default_factory=list)
    _label_key: str | None = None
    _wave_key: str | None = None
    _path: list[str] = field(default_factory=list)
    _node: str = ""
    #: Where the text that is being read belongs, if anywhere.
    _pieces: list[str] | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name, parent = tag.rpartition("}")[2], self._path[-1] if self._path else None
        self._path.append(name)
        if len(self._path) > _DEEPEST:
            raise InputError(f"the XML is nested more than {_DEEPEST} deep")
        if parent is None and name != "graphml":
            raise InputError(
                f"this XML is {brief(name)}, and only GraphML and GEXF are read; export it as CSV, "
                "or a schedule as iCalendar"
            )
        if name == "key" and attributes.get("for") == "node":
            if attributes.get("attr.name", "").lower() in ("name", "label"):
                self._label_key = self._label_key or attributes.get("id")
            if attributes.get("attr.name") == self.wave_attribute:
                self._wave_key = attributes.get("id")
        elif name == "graph" and parent == "graphml":
            self.graphs += 1
        elif self.graphs != self.wanted or "data" in self._path[:-1]:
            return
        elif name == "node":
            self._add_node(_required(attributes, name, "id"))
        elif name == "edge":
            self.ends += (_required(attributes, name, end) for end in ("source", "target"))
            self.limits.check("edges", len(self.ends) // 4, "the graph")
        elif name == "hyperedge":
            raise InputError("the graph has hyperedges, and only edges of two ends can be read")
        elif name == "data" and parent == "node":
            if attributes.get("key", "") == self._wave_key:
                self._pieces = self.waves.setdefault(self._node, [])
            elif attributes.get("key", "") == self._label_key:
                self._pieces = self.nodes.get(self._node)

    def data(self, text: str) -> None:
        if self._pieces is not None:
            self._pieces.append(text)

    def end(self, tag: str) -> None:
        self._path.pop()
        self._pieces = None

    def _add_node(self, node: str) -> None:
        if node in self.nodes:
            raise InputError(f"two nodes have the id {brief(node)}")
        self._node, self.nodes[node] = node, []
        self.limits.check("vertices", len(self.nodes), "the graph")


def _required(attributes: dict[str, str], element: str, name: str) -> str:
    if name not in attributes:
        raise InputError(f"this <{element}> has no {name}")
    return attributes[name]


def read_graphml(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import DefusedXMLParser, ParseError

    found = _Collector(options.graph_number or 1, limits, attribute_in(options))
    parser = DefusedXMLParser(target=found)
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    try:
        parser.feed(body)
        parser.close()
    except ParseError as error:
        problem = str(error).partition(": line")[0]
        raise InputError(f"line {error.position[0] + skipped}: bad XML: {problem}") from None
    except DefusedXmlException:
        raise InputError("the XML declares entities, which are not allowed; remove them") from None
    except InputError as error:
        raise type(error)(f"line {parser.parser.CurrentLineNumber + skipped}: {error}") from None

    _, warnings = chosen_graph(found.graphs, options.graph_number)
    places = {node: place for place, node in enumerate(found.nodes)}
    ends = np.array([places.setdefault(end, len(places)) for end in found.ends], np.int64)
    names = list(places)
    if undeclared := names[len(found.nodes) :]:
        count, first = counted(len(undeclared), "node"), brief(undeclared[0])
        warnings.append(f"added {count} that edges name but no <node> declares, first {first}")
    # igraph and Gephi number the ids, and keep the user's names as labels.
    if all(re.fullmatch(r"n?\d+", name) for name in names):
        names = best_names(["".join(label).strip() for label in found.nodes.values()], names)
    dataset = read_as(from_pairs(names, ends.reshape(-1, 2), limits), "GraphML")
    waves = ["".join(found.waves.get(node, ())).strip() for node in places]
    return by_attribute(warned(dataset, *warnings), waves, options)
