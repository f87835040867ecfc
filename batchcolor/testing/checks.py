"""The checks that every built-in player passes, for the authors of other players.

Each takes a player as `play` does, and raises `AssertionError` with the game that went wrong.
"""

import math
import time
import warnings
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import Any

from ..engine.match import CannotPlay, Match, Watch
from ..game.classes import CLASSES
from ..game.documents import Result
from ..game.players import Adversary, Algorithm, Player
from ..game.rules import OBJECTIVES, Needs, Role
from ..hunting.inputs import Hunted
from ..hunting.moves import random_input
from ..hunting.shapes import PLAIN_VERTICES, plain_inputs
from ..hunting.space import Space
from ..hunting.trials import Table, Task, Terms, Trial
from ..plugins.loading import find_player
from ..requests.game_request import GameRequest
from ..requests.specs import Spec, parse_spec
from ..requests.venue import Venue
from ..standalone.one_game import play
from .sparring import DODGERS, Dodger

#: The shapes grow by these steps, until a game takes so many CPU seconds: brute force must pass.
_SIZES, _SLOW_SECONDS = (6, 8, 9, 10, 12, 14, 16, 20, 24, 30, PLAIN_VERTICES), 0.25


def check_algorithm(algorithm: Any, *, games: int = 6, vertices: int | None = None) -> None:
    """Legal moves, true claims, the same game for the same seed, and no state left over from one
    game to the next. Each class that it can play is tried with so many small random `games`, and
    with plain shapes such as a path or a clique on so many `vertices`. By default those grow to 40,
    or stop with a warning where the algorithm gets slow."""
    players, played = _fresh_and_reused("algorithm", algorithm), False
    for graph_class in CLASSES:
        for seed in range(games):
            space = Space.of(graph_class, batches=(2, 1, 5)[seed % 3], vertices=12)
            adversary = Hunted(random_input(space, Random(seed)), space.promise)
            with suppress(CannotPlay):
                _check([(adversary, player) for player in players], seed, OBJECTIVES[seed % 2])
                played = True
    if not played:
        raise AssertionError("its needs are met by none of the test games")
    _check_plain_shapes(players[0], vertices)


def _check_plain_shapes(algorithm: Any, vertices: int | None) -> None:
    """Each in the widest class that the algorithm plays. It is loaded once a class, for speed."""
    covered: list[str] = []
    for name in CLASSES:
        for batches in (3, 2, 1):
            space = Space.of(name, batches, vertices or PLAIN_VERTICES)
            # Intervals are shown, which makes them another game than their edges.
            if any(
                CLASSES[name].lies_in(c) and (c != "any" or not space.has_intervals)
                for c in covered
            ):
                break
            with suppress(CannotPlay):
                _check_shapes_in(space, algorithm, grows=vertices is None)
                covered.append(name)


def _check_shapes_in(space: Space, algorithm: Any, grows: bool) -> None:
    terms = Terms(space.promise, space.online, "colors", None)
    opening = Spec(target=terms.adversary(space.lone_vertex))
    match = Match(GameRequest(adversary=opening, algorithm=algorithm, seed=0), Venue())
    table = Table(terms, match, None, Watch())
    # A remote algorithm's time is spent elsewhere, and each of its games costs a round trip.
    grows = grows and not match.request.is_remote
    for size in _SIZES if grows else [space.vertices]:
        for name, shape in plain_inputs(replace(space, vertices=size), variations=5):
            task, where = Task([shape], [0], bar=math.inf), f"{name}, with {len(shape)} vertices"
            trial, seconds = _timed(table, task)
            # The first try may have imported or compiled something.
            if grows and seconds > _SLOW_SECONDS and _timed(table, task)[1] > _SLOW_SECONDS:
                advice = "so no more shapes of that class were tried; vertices= sets their size"
                warnings.warn(f"the algorithm is slow on {where}, {advice}", stacklevel=4)
                return
            if trial.is_faulty:
                try:
                    _check([(terms.adversary(shape), algorithm)], 0, "colors")
                except AssertionError as error:
                    raise AssertionError(f"on {where}: {error}") from None


def _timed(table: Table, task: Task) -> tuple[Trial, float]:
    began = time.process_time()
    [trial] = table.run(task)
    return trial, time.process_time() - began


def check_adversary(adversary: Any) -> None:
    """Against First-Fit, and against players made to dodge it with one color fewer: legal
    batches, kept promises, true claims, the same game for the same seed, and no state left over."""
    players = _fresh_and_reused("adversary", adversary)
    forced = _check([(player, Dodger(0)) for player in players], 0, None)
    for seed, dodger in enumerate(DODGERS, 1):
        _check([(player, dodger(min(forced - 1, 1000))) for player in players], seed, None)


def _fresh_and_reused(role: Role, player: Any) -> list[Any]:
    """The player as given, and for a class also one instance that plays every game."""
    spec = parse_spec(player)
    target = None if spec.kind == "remote" else find_player(role, spec, Venue())[0]
    if isinstance(target, type) and issubclass(target, Player):
        _check_declaration(target)
        return [player, target(**spec.params)]
    return [player, player]


def _check_declaration(player: type[Player]) -> None:
    """What the catalog and the forms are built from."""
    name = player.__name__
    if not player.__doc__:
        raise AssertionError(f"{name} needs a docstring, which is its summary")
    for field in ("bound", "source"):
        if not isinstance(getattr(player, field), str | None):
            raise AssertionError(f"{name}.{field} must be text or None")
    if issubclass(player, Adversary) and player.objective not in OBJECTIVES:
        raise AssertionError(f"{name}.objective must be one of {', '.join(OBJECTIVES)}")
    if issubclass(player, Algorithm) and not (
        isinstance(player.needs, Needs) and player.needs.graph_class in CLASSES
    ):
        classes = ", ".join(CLASSES)
        raise AssertionError(f"{name}.needs must be Needs(...), with a graph_class among {classes}")
    try:
        player.Params.model_json_schema()
    except Exception as error:
        raise AssertionError(f"{name}.Params has no JSON Schema: {error}") from error


def _check_size(adversary: Any, result: Result) -> None:
    """A size that is stated too low lets a game start that the limits then cut short."""
    if isinstance(adversary, Adversary):
        for unit in ("vertices", "edges"):
            stated, reached = getattr(adversary.promise(), unit), getattr(result, unit)
            if 0 < stated < reached:
                raise AssertionError(f"promise() states {stated} {unit}, but a game had {reached}")


def _check(pairs: list[tuple[Any, Any]], seed: int, objective: Any) -> int:
    """Play each pair, which must give the same game. Returns its number of distinct colors."""
    records = []
    for pair in pairs:
        game = play(*pair, seed=seed, objective=objective, optimum_seconds=0)
        assert game.adversary is not None and game.algorithm is not None
        rounds = [(played["batch"], played["colors"]) for played in game.transcript()["rounds"]]
        records.append(rounds)
        if game.result is None:
            problem = f"{game.status}: {game.failure and game.failure.detail}"
        elif false := [bound.claim for bound in game.result.bounds if bound.holds is False]:
            problem = f"the claim is false: {false[0]}"
        elif failed := [
            b.claim for b in game.result.bounds if b.claim.startswith("claims() failed")
        ]:
            problem = failed[0]
        elif rounds != records[0]:
            problem = (
                "the same seed gave another game; use the given rng, and reset state each game"
            )
        else:
            _check_size(pair[0], game.result)
            colors = game.result.distinct_colors
            continue
        players = f"{game.adversary.label} against {game.algorithm.label}"
        raise AssertionError(f"{players}, seed {seed}: {problem}\nrounds: {str(rounds)[:1000]}")
    return colors
