"""Version 3: a game names its contest and its entry."""

import sqlalchemy as sa
from alembic import op

revision = "3"
down_revision = "2"


def upgrade() -> None:
    op.add_column("games", sa.Column("contest", sa.Text))
    op.add_column("games", sa.Column("entry", sa.Text))
    op.create_index("games_by_contest", "games", ["contest"])
    connection = op.get_bind()
    dealt = "SELECT game, entry, contest FROM deals JOIN entries ON entries.id = deals.entry"
    if rows := [row._asdict() for row in connection.execute(sa.text(dealt))]:
        name = sa.text("UPDATE games SET contest = :contest, entry = :entry WHERE id = :game")
        connection.execute(name, rows)
