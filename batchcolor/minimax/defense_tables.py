"""Writes down the defense behind a search that the algorithm wins.

It tries every move that the checker will, and asks the search only which reply to take.
"""

import heapq
import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, count, islice
from typing import Any

from ..graphs.small import bits, edges_of, with_vertex
from ..proofs.components import Components
from ..proofs.first_fit import check_first_fit
from ..proofs.graphs import Graphs
from ..proofs.rules import Claim, Flaw, Json
from ..proofs.stretches import Stretches
from ..proofs.tables import Table
from .components import ComponentModel, canonical
from .model import Batches, Colored, Position
from .pattern_search import PatternSearch
from .search import Clock, Paused, Search
from .small_games import SmallGame
from .stretches import StretchModel

#: A larger table, or one that takes more steps to write, is too large to be worth checking.
_MOST_POSITIONS, _MOST_STEPS = 300_000, 50_000_000
#: A step of the search takes about as long as so many of the checker's.
_SEARCH_STEP = 10
#: On more vertices, the checker could not try every graph. And its steps there are slow.
_MOST_PLAIN_VERTICES, _MOST_PLAIN_STEPS = 10, 1_000_000
#: Among so many replies, one that is in the table already is preferred.
_COMPARED_REPLIES = 100


def defense_of(game: SmallGame | None, heading: Json, clock: Clock) -> Json | None:
    """`game` is the search that bears the heading out, if one does. None means too large a file."""
    ticks = count()

    def tick() -> None:
        if next(ticks) % _SEARCH_STEP == 0:
            clock.tick()

    claim = Claim(heading, tick)
    with suppress(Flaw):
        check_first_fit(claim, heading)
        return heading | {"method": "first-fit"}
    if game is None:
        return None
    clock.pause_at = clock.steps + _MOST_STEPS // _SEARCH_STEP
    try:
        return heading | _table(game, claim)
    except Paused:
        return None
    finally:
        clock.pause_at = math.inf


def _table(game: SmallGame, claim: Claim) -> Json:
    search = game.search
    table: Table
    if isinstance(search, PatternSearch):
        return {"method": "colorings", "positions": list(_linked(search, claim))}
    if isinstance(search.model, StretchModel):
        method, table = "stretches", Stretches(claim)
    elif isinstance(search.model, ComponentModel) and claim.name == "bipartite":
        method, table = "components", Components(claim)
    elif claim.vertices <= _MOST_PLAIN_VERTICES:
        method, table = "graphs", Graphs(claim)
        search.clock.pause_at = search.clock.steps + _MOST_PLAIN_STEPS // _SEARCH_STEP
    else:
        raise Paused
    _fill(table, search, game.batches)
    rows = [[left, batches, position] for (position, batches), left in table.safe.items()]
    return {"method": method, "online": game.batches is None, "positions": rows}


def _fill(table: Table, search: Search, batches: Batches) -> None:
    """Positions with more vertices to come go first, so that each is worked on once."""
    waiting: list[tuple[int, int, Any, Batches]] = []
    order = count()

    def enter(keys: list[Any], left: int, batches: Batches) -> None:
        for key in keys:
            table.safe[key, batches] = left
            heapq.heappush(waiting, (-left, next(order), key, batches))
        if len(table.safe) > _MOST_POSITIONS:
            raise Paused

    def holds(key: Any, left: int, batches: Batches) -> bool:
        return not search.wins(_position(table, search, key), left, batches)

    enter(table.lacks(table.start, table.claim.vertices, batches), table.claim.vertices, batches)
    while waiting:
        rank, _, position, batches = heapq.heappop(waiting)
        if -rank < table.safe[position, batches]:
            continue
        for size, replies in table.moves(position, -rank, batches):
            later = -rank - size, batches and batches - 1
            lacking, first = (table.lacks(reply, *later) for reply in replies), []
            for keys in islice(lacking, _COMPARED_REPLIES):
                if not keys:
                    break
                first.append(keys)
            else:
                first.sort(key=lambda keys: _variety(table, keys))
                safe = (
                    keys for keys in chain(first, lacking) if all(holds(k, *later) for k in keys)
                )
                enter(next(safe), *later)


def _variety(table: Table, keys: list[Any]) -> int:
    """The commonest colors have the lowest bits. To keep to those makes a table far shorter."""
    return sum(a + b for a, b in keys[0]) if isinstance(table, Components) else 0


def _position(table: Table, search: Search, key: Any) -> Position:
    if isinstance(table, Components):
        return canonical(key)[0]
    if isinstance(search.model, StretchModel):
        return search.model.cut(key)
    located = search.model.locate(Colored(*key))
    assert located is not None
    return located.position


def _linked(search: PatternSearch, claim: Claim) -> Iterator[Json]:
    """Each position links to the search's own answers, of which one covers many moves."""
    model = search.model
    numbers = {(model.start, claim.vertices): 0}
    listed = list(numbers)
    for position, left in listed:
        links = []
        for move, color in search.answers(position, left):
            assert color is not None
            later, kept, _ = model.after(position, move, color)
            if (later, left - 1) not in numbers:
                numbers[later, left - 1] = len(listed)
                listed.append((later, left - 1))
            # Each vertex goes where the one of its twins that was kept does.
            colors, graph = (
                (*position.colors, color),
                with_vertex(position.shape, move.batch.neighbors),
            )
            image = [
                next(kept.index(u) for u in bits(mates) if u in kept and colors[u] == own)
                for own, mates in zip(colors, model.colorings(graph).mates[1].tolist(), strict=True)
            ]
            links.append([color, numbers[later, left - 1], image])
        if len(listed) > _MOST_POSITIONS:
            raise Paused
        edges = edges_of(position.shape)
        yield {"vertices": left, "colors": position.colors, "edges": edges, "links": links}
