"""A server stores a bulky parameter once, and its documents hold a stub in its place.

So only workers ever parse a long script, and lists of games stay small.
"""

import hashlib
import json
import zlib
from collections.abc import Callable, Container, Mapping
from dataclasses import replace
from typing import Any

from ..game.documents import STUB, Game, is_stub
from .specs import Spec

#: By id, each as compressed JSON.
Bulk = dict[str, bytes]

_MOST_CHARACTERS = 2000


def set_aside(params: dict[str, Any], bulk: Bulk, keep: Container[str] = ()) -> dict[str, Any]:
    """The parameters with stubs for the bulky ones, which are added to `bulk`."""
    light = {}
    for name, value in params.items():
        text = json.dumps(value, separators=(",", ":")).encode()
        if name in keep or len(text) <= _MOST_CHARACTERS:
            light[name] = value
        else:
            bulk_id = "b" + hashlib.sha256(text).hexdigest()[:31]
            bulk[bulk_id] = zlib.compress(text, 1)
            light[name] = {STUB: bulk_id, "bytes": len(text)}
    return light


def restored(params: dict[str, Any], bulk: Mapping[str, bytes]) -> dict[str, Any]:
    """A stub that is not in `bulk` is a user's own text, and stays as it is."""
    return {
        name: json.loads(zlib.decompress(bulk[value[STUB]]))
        if is_stub(value) and value[STUB] in bulk
        else value
        for name, value in params.items()
    }


def light_spec(spec: Spec, bulk: Bulk, keep: Container[str] = ()) -> Spec:
    return replace(spec, params=set_aside(spec.params, bulk, keep))


def with_params(game: Game, change: Callable[[dict[str, Any]], dict[str, Any]]) -> Game:
    """The game with `set_aside` or `restored` applied to the parameters of both its players."""
    players = {"adversary": game.adversary, "algorithm": game.algorithm}
    changed = {
        role: player.model_copy(update={"params": change(player.params)})
        for role, player in players.items()
        if player is not None
    }
    return game.model_copy(update=changed)
