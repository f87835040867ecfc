"""All the tables of one database, as one server process uses them."""

from batchcolor.requests.seeds import new_id

from ..settings import Settings
from .contests import Contests
from .database import Database
from .entries import Entries
from .games import Games
from .graphs import Graphs, StoredOptima
from .parameters import Parameters
from .tournaments import Tournaments
from .work import Replica


class Store:
    def __init__(self, settings: Settings) -> None:
        self.database = database = Database(settings.database_url)
        self.games = Games(database, settings.limits.open_games)
        self.tournaments = Tournaments(database, settings.limits.open_tournaments)
        self.contests, self.entries = Contests(database), Entries(database)
        self.graphs = Graphs(database)
        self.parameters = Parameters(database)
        self.optima = StoredOptima(database)
        self.replica = Replica(database, new_id())
