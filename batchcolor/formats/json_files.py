"""JSON: a transcript, a node-link graph, or rows as Python would hold them."""

import json
from typing import Any

from ..base.errors import InputError
from ..base.limits import Limits
from .dataset import Dataset
from .memory import read_values
from .node_link import read_node_link
from .options import ReadOptions
from .text import bad_line
from .transcripts import read_transcript


def read_json(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    document = _parsed(text)
    keys = document.keys() if isinstance(document, dict) else ()
    if options.format == "transcript" or "rounds" in keys:
        return read_transcript(document, limits)
    if options.format == "node-link" or "nodes" in keys:
        return read_node_link(document, options, limits)
    if isinstance(document, dict) and not all(isinstance(each, list) for each in document.values()):
        raise InputError(
            "this JSON is no transcript (it has no rounds), no node-link graph (it has no nodes), "
            "and no list of rows"
        )
    if isinstance(document, dict) and len(document) == 1:
        [document] = document.values()
    return read_values(document, options, limits, own_objects=False)


def _parsed(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise bad_line(error.lineno, f"bad JSON: {error.msg}") from None
    except (ValueError, RecursionError):
        raise InputError("the JSON is nested too deeply, or holds a huge number") from None
