"""Uploaded graphs, and the optima found so far."""

import hashlib
from contextlib import suppress

import numpy as np
import sqlalchemy as sa

from batchcolor.game.record import pack_json, unpack_json
from batchcolor.offline.solution import Solution

from ..refusals import NotFound, Unavailable
from .database import Database
from .schema import graphs, optima
from .work import check_id


class Graphs:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, packed: bytes) -> str:
        """Store a packed dataset. The same one always gets the same id, and is stored once."""
        # The letter keeps an id from ever looking like a number.
        graph_id = "a" + hashlib.sha256(packed).hexdigest()[:31]
        with self._database.writing() as connection:
            connection.execute(
                self._database.insert_if_new(graphs), {"id": graph_id, "data": packed}
            )
        return graph_id

    def find(self, graph_id: str) -> bytes | None:
        try:
            check_id("graph", graph_id)
        except NotFound:
            return None
        with self._database.reading() as connection:
            data: bytes | None
            data = connection.scalar(sa.select(graphs.c.data).where(graphs.c.id == graph_id))
            return data


class StoredOptima:
    """It is only a cache, so a failing database costs a search and never a game."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def find(self, key: str, budget: dict[str, float]) -> Solution | None:
        [(unit, amount)] = budget.items()
        usable = optima.c.exact | (optima.c.budget >= amount)
        if unit == "work":
            # The score of a tournament or a contest must not depend on what else has been solved.
            usable = (optima.c.unit == unit) & (optima.c.budget == amount)
        query = sa.select(optima.c.data).where(optima.c.problem == key, usable)
        query = query.order_by(optima.c.exact.desc(), optima.c.budget.desc()).limit(1)
        with suppress(Unavailable), self._database.reading() as connection:
            if (data := connection.scalar(query)) is not None:
                fields = unpack_json(data)
                return Solution(**fields | {"coloring": np.array(fields["coloring"], np.int32)})
        return None

    def keep(self, key: str, budget: dict[str, float], solution: Solution) -> None:
        [(unit, amount)] = budget.items()
        data = pack_json(vars(solution) | {"coloring": solution.coloring.tolist()})
        row = {
            "problem": key,
            "unit": unit,
            "budget": amount,
            "exact": solution.exact,
            "data": data,
        }
        with suppress(Unavailable), self._database.writing() as connection:
            connection.execute(self._database.insert_if_new(optima), row)
