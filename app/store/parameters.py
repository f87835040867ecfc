"""Players' bulky parameters. See `batchcolor.requests.bulk`."""

from collections.abc import Collection

import sqlalchemy as sa

from batchcolor.requests.bulk import Bulk

from .database import Database
from .schema import parameters


class Parameters:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, bulk: Bulk) -> None:
        if bulk:
            # In one order, so that two writers cannot wait for each other.
            rows = [{"id": bulk_id, "data": bulk[bulk_id]} for bulk_id in sorted(bulk)]
            with self._database.writing() as connection:
                connection.execute(self._database.insert_if_new(parameters), rows)

    def find(self, ids: Collection[str]) -> Bulk:
        """Those of the ids that exist."""
        if not ids:
            return {}
        query = sa.select(parameters.c.data).where(parameters.c.id == sa.bindparam("id"))
        with self._database.reading() as connection:
            found = {bulk_id: connection.scalar(query, {"id": bulk_id}) for bulk_id in ids}
        return {bulk_id: data for bulk_id, data in found.items() if data is not None}
