"""Node-link JSON, as NetworkX and D3 write it: `nodes`, and `edges` or `links`."""

import json
from typing import Any

import numpy as np

from ...base.errors import InputError, brief, counted
from ...base.limits import Limits
from ..arrival import attribute_in, by_attribute
from ..building import best_names, from_pairs, printable, read_as
from ..dataset import Dataset
from ..options import ReadOptions

_ENDS = (("source", "target"), ("from", "to"))


def read_node_link(document: Any, options: ReadOptions, limits: Limits) -> Dataset:
    lists = [key for key in ("edges", "links") if isinstance(document, dict) and key in document]
    if len(lists) != 1 or not all(isinstance(document.get(key), list) for key in ("nodes", *lists)):
        raise InputError("node-link JSON has a list nodes, and one list called edges or links")
    nodes = [node if isinstance(node, dict) else {"id": node} for node in document["nodes"]]
    limits.check("vertices", len(nodes), "the graph")
    limits.check("edges", (len(document[lists[0]]) - len(nodes)) // 2, "the graph")
    ends = [end for at, link in enumerate(document[lists[0]], 1) for end in _ends(link, at)]

    labels = [_name(node.get("id", node.get("name", node.get("label", "")))) for node in nodes]
    has_ids = all("id" in node for node in nodes)
    ids = labels if has_ids else best_names(labels, range(len(nodes)))
    places = {name: at for at, name in enumerate(ids)}
    if len(places) < len(ids):
        twin = next(name for at, name in enumerate(ids) if places[name] != at)
        raise InputError(f"two nodes have the id {brief(twin)}")
    # D3's older files give each end as a place in the list of nodes.
    by_place = not (has_ids and any(type(name) is int for name in ids))
    if by_place and all(type(end) is int for end in ends) and not places.keys() >= set(ends):
        places = {at: at for at in range(len(nodes))}
    if unknown := [end for end in ends if end not in places]:
        count = counted(len(set(unknown)), "node")
        raise InputError(f"the {lists[0]} name {count} that nodes lacks, first {brief(unknown[0])}")
    pairs = np.array([places[end] for end in ends], np.int64).reshape(-1, 2)
    dataset = read_as(from_pairs(ids, pairs, limits), "node-link JSON")
    return by_attribute(dataset, [node.get(attribute_in(options)) for node in nodes], options)


def _ends(link: Any, number: int) -> list[str | int]:
    if isinstance(link, list) and len(link) == 2:
        return list(map(_name, link))
    for keys in _ENDS if isinstance(link, dict) else ():
        if all(key in link for key in keys):
            return [_name(link[key]) for key in keys]
    raise InputError(f"edge {number}, {brief(link)}, has no source and target")


def _name(value: Any) -> Any:
    """NetworkX writes a tuple as a list, and a drawn D3 graph has whole nodes as ends."""
    if isinstance(value, dict) and "id" in value:
        value = value["id"]
    return printable(value) if type(value) in (str, int) else json.dumps(value)
