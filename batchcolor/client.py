"""The calls of the package, made to a server."""

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any, Self

from .base.errors import InputError, brief
from .base.progress import is_watched
from .contests.documents import Contest
from .contests.documents import Entry as ContestEntry
from .contests.enter_command import report
from .contests.entering import Entrant
from .formats import as_dataset
from .formats.uploads import Upload
from .game.documents import ENDED, Game
from .game.rules import Objective
from .offline.api import Optimum
from .plugins.registry import Catalog, Entry
from .remote.answers import header_value, segment
from .remote.server import Server
from .requests.game_request import DEFAULT_OPTIMUM_SECONDS
from .requests.specs import Spec, parse_spec
from .tournaments.tournament import Tournament


class Client:
    """A batchcolor server. It raises the same exceptions as the calls with no server do.

    `api_key` defaults to the environment variable `BATCHCOLOR_API_KEY`.
    """

    def __init__(self, url: str = "http://127.0.0.1:8000", *, api_key: str | None = None) -> None:
        self._server = Server(url, api_key)
        self._call = self._server.call

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._server.close()

    def adversaries(self) -> list[Entry]:
        return Catalog.model_validate(self._call("GET", "adversaries")).items

    def algorithms(self) -> list[Entry]:
        return Catalog.model_validate(self._call("GET", "algorithms")).items

    def play(
        self,
        adversary: Any,
        algorithm: Any = None,
        *,
        objective: Objective | None = None,
        seed: int | None = None,
        hide_k: bool = False,
        move_seconds: float | None = None,
        optimum_seconds: float = DEFAULT_OPTIMUM_SECONDS,
    ) -> Game:
        """As `batchcolor.play`. With no algorithm, the game comes back open, for `move`."""
        request = {
            "adversary": parse_spec(adversary).to_json(),
            "algorithm": None if algorithm is None else parse_spec(algorithm).to_json(),
            "objective": objective,
            "seed": seed,
            "hide_k": hide_k,
            "move_seconds": move_seconds,
            "optimum_seconds": optimum_seconds,
        }
        game = self._game(self._call("POST", "games", request))
        pauses = _pauses()
        while algorithm is not None and game.status not in ENDED:
            time.sleep(next(pauses))
            game = self.game(game.id)
        return game

    def move(self, game: Game, colors: Sequence[int], *, token: str | None = None) -> Game:
        """Color `game.batch`, and return the game as it then stands.

        A game that was fetched by its id needs the `token` that it had when `play` opened it.
        """
        if not isinstance(game, Game):
            raise InputError("move() takes a game, not its id; fetch it with game()")
        if game.batch is None:
            raise InputError(f"this game is {game.status}, and no batch waits for colors")
        if not (token := header_value("the token", token or game.token or "")):
            raise InputError("give token=, which the game had when play() opened it")
        move = {"batch": game.batch.index, "colors": colors}
        headers = {"X-Game-Token": token}
        answer = self._call("POST", f"games/{game.id}/moves", move, headers=headers)
        return self._game(answer | {"token": token})

    def game(self, game_id: str) -> Game:
        return self._game(self._call("GET", f"games/{segment(game_id)}"))

    def games(self, **filters: str) -> Iterator[Game]:
        """Games, newest first, with the filters of `GET /v1/games`, such as `owner="ann"`."""
        page = self._call("GET", "games", params=filters)
        yield from map(self._game, page["items"])
        while page["next_cursor"]:
            page = self._call("GET", "games", params=filters | {"cursor": page["next_cursor"]})
            yield from map(self._game, page["items"])

    def cancel(self, work: Game | Tournament) -> None:
        """Resign or cancel a game, or cancel a tournament."""
        if not isinstance(work, (Game, Tournament)):
            raise InputError("cancel() takes a game or a tournament, not its id")
        self._call("DELETE", f"{'games' if isinstance(work, Game) else 'tournaments'}/{work.id}")

    def upload(self, path: str | os.PathLike[str], **options: Any) -> Upload:
        """Store a graph file, for `replay:graph=<id>`. The options say how to read it."""
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"upload() takes a file's path; save this {type(path).__name__} first")
        try:
            content = Path(path).read_bytes()
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None
        params = {"filename": Path(path).name, **options}
        return Upload.model_validate(self._call("POST", "graphs", content, params=params))

    def optimum(
        self,
        graph: Any,
        *,
        objective: Objective = "colors",
        time_limit: float = DEFAULT_OPTIMUM_SECONDS,
        **options: Any,
    ) -> Optimum:
        """As `batchcolor.optimum`, solved by the server. It also takes what `upload` returns."""
        own: dict[str, Any] = {}
        if isinstance(graph, Upload):
            if options:
                raise InputError(f"{next(iter(options))} is for reading a file; give it on upload")
            graph_id = graph.id
        elif isinstance(graph, (str, os.PathLike)):
            graph_id = self.upload(graph, **options).id
        else:
            dataset = as_dataset(graph, **options)
            own = {"names": dataset.names, "warnings": dataset.warnings}
            own |= {"reading": dataset.source.reading, "options": dataset.source.options or None}
            lines = [f"p edge {dataset.graph.size} {dataset.graph.edge_count}\n"]
            lines += [f"e {u + 1} {v + 1}\n" for u, v in dataset.graph.edges.tolist()]
            dimacs, params = "".join(lines).encode(), {"filename": "graph.col"}
            graph_id = self._call("POST", "graphs", dimacs, params=params)["id"]
        request = {"objective": objective, "time_limit": time_limit}
        return Optimum.model_validate(
            self._call("POST", f"graphs/{graph_id}/optimum", request) | own
        )

    def tournament(
        self,
        adversaries: Sequence[Any],
        algorithms: Sequence[Any],
        *,
        repetitions: int = 1,
        seed: int | None = None,
        objective: Objective | None = None,
        hide_k: bool = False,
        move_seconds: float | None = None,
        optimum_seconds: float = DEFAULT_OPTIMUM_SECONDS,
        independent_seeds: bool = False,
        name: str | None = None,
        wait: bool = True,
    ) -> Tournament:
        """As `batchcolor.tournament`. Without `wait`, follow it by `tournament_by_id`."""
        request = {
            "adversaries": [parse_spec(player).to_json() for player in adversaries],
            "algorithms": [parse_spec(player).to_json() for player in algorithms],
            "repetitions": repetitions,
            "seed": seed,
            "objective": objective,
            "hide_k": hide_k,
            "move_seconds": move_seconds,
            "optimum_seconds": optimum_seconds,
        }
        # An older server refuses a field that it does not know.
        request |= {"independent_seeds": True} if independent_seeds else {}
        request |= {} if name is None else {"name": name}
        tournament = Tournament.model_validate(self._call("POST", "tournaments", request))
        pauses = _pauses()
        while wait and tournament.games is None:
            time.sleep(next(pauses))
            tournament = self.tournament_by_id(tournament.id)
        return tournament

    def tournament_by_id(self, tournament_id: str) -> Tournament:
        """A tournament as it stands, with its games once it has ended."""
        answer = self._call("GET", f"tournaments/{segment(tournament_id)}", params={"games": True})
        return Tournament.model_validate(answer)

    def open_contest(
        self,
        name: str,
        adversaries: Sequence[Any],
        *,
        repetitions: int = 1,
        objective: Objective | None = None,
        move_seconds: float | None = None,
        closes_at: datetime | str | None = None,
        max_entries: int | None = None,
        baselines: Sequence[Any] = (),
        hide_k: bool = False,
        optimum_seconds: float = DEFAULT_OPTIMUM_SECONDS,
        description: str | None = None,
        practice: Sequence[Any] | None = None,
    ) -> Contest:
        """It takes an admin's key. A time with no zone is this machine's local time."""
        request = {
            "name": name,
            "adversaries": [parse_spec(player).to_json() for player in adversaries],
            "repetitions": repetitions,
            "objective": objective,
            "move_seconds": move_seconds,
            "closes_at": closes_at and _zoned(closes_at),
            "max_entries": max_entries,
            "baselines": [parse_spec(player).to_json() for player in baselines],
            "hide_k": hide_k,
            "optimum_seconds": optimum_seconds,
        }
        # An older server refuses a field that it does not know.
        if description is not None:
            request["description"] = description
        if practice is not None:
            request["practice"] = [parse_spec(player).to_json() for player in practice]
        return Contest.model_validate(self._call("POST", "contests", request))

    def contest(self, contest_id: str) -> Contest:
        """A contest with its standings."""
        return Contest.model_validate(self._call("GET", f"contests/{segment(contest_id)}"))

    def close_contest(self, contest_id: str) -> Contest:
        """Take no more entries. To close it a second time abandons those still under way."""
        return Contest.model_validate(self._call("DELETE", f"contests/{segment(contest_id)}"))

    def enter(
        self,
        contest_id: str,
        algorithm: Any,
        *,
        name: str | None = None,
        progress: bool | None = None,
        check: bool = False,
    ) -> ContestEntry:
        """Play an entry with an algorithm on this machine, which the standings call `name`.

        `check` makes the free check first. Its failure raises `InputError`, and uses no entry.
        By default each game is reported on standard error only in a terminal or a notebook.
        """
        spec = parse_spec(algorithm)
        with self._entrant(contest_id, spec, progress) as entrant:
            if check:
                entrant.check()
            return ContestEntry.model_validate(entrant.enter(name or spec.label))

    def practice(
        self, contest_id: str, algorithm: Any, *, progress: bool | None = None
    ) -> list[Game]:
        """As `enter`, but the games do not count, and give no hidden one away."""
        with self._entrant(contest_id, parse_spec(algorithm), progress) as entrant:
            return list(map(self._game, entrant.practice()))

    @contextmanager
    def _entrant(
        self, contest_id: str, algorithm: Spec, progress: bool | None
    ) -> Iterator[Entrant]:
        from .contests.seat import seat_for

        is_shown = is_watched() if progress is None else progress
        with closing(seat_for(algorithm)) as seat:
            yield Entrant(self._call, contest_id, seat, report if is_shown else lambda news: None)

    def _game(self, answer: Any) -> Game:
        game = Game.model_validate(answer)
        game._transcript = partial(self._call, "GET", f"games/{game.id}/transcript")
        game._figure = partial(self._call, "GET", f"games/{game.id}/figure.svg")
        return game


def _zoned(moment: datetime | str) -> datetime:
    try:
        return (datetime.fromisoformat(moment) if isinstance(moment, str) else moment).astimezone()
    except (ValueError, AttributeError):
        raise InputError(f"{brief(moment)} is no time; write as in 2027-03-01 18:00") from None


def _pauses() -> Iterator[float]:
    pause = 0.05
    while True:
        yield pause
        pause = min(1.5 * pause, 1.0)
