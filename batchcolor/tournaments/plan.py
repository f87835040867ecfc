"""The games of a tournament, each at a fixed position whatever order they are played in."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ..base.errors import InputError
from ..engine.scoring import theorem_ratios
from ..game.documents import Game, PlayerInfo, label
from ..requests.seeds import derived_seed, new_id
from ..requests.specs import Spec
from ..requests.venue import Venue
from ..workers.job import Job
from ..workers.portable import holds_a_generator
from ..workers.stages import Scored
from .links import Naming, given_params, link
from .request import TournamentRequest
from .result import SHARED_SEEDS, Entrant, Progress, Row, Unplayable
from .roster import Roster, expanded
from .tournament import Tournament


@dataclass(frozen=True)
class _Seat:
    """One player with one value for each parameter."""

    #: Unique among the tournament's adversaries, or its algorithms.
    label: str
    spec: Spec
    info: PlayerInfo
    swept: list[str]

    @cached_property
    def naming(self) -> Naming:
        return Naming.of(self.spec, self.info)

    def entrant(self, opening: Game | None = None) -> Entrant:
        """A script's batches can run to megabytes, and stay out of the report."""
        plain = {k: v for k, v in self.info.params.items() if not isinstance(v, (list, dict))}
        source = (opening.filename, opening.reading) if opening else ()
        return Entrant(
            label=self.label,
            name=self.info.name,
            params=plain,
            swept=self.swept,
            reading=": ".join(filter(None, source)) or None,
        )


class Plan:
    """Making one checks every pair of players, and raises `InputError` if none can play."""

    def __init__(self, request: TournamentRequest, roster: Roster, venue: Venue) -> None:
        assert request.seed is not None
        self.request, self.seed, self._venue = request, request.seed, venue
        self.openings = roster.openings
        self._options = request.model_dump(
            include={"objective", "hide_k", "move_seconds", "optimum_seconds"},
            exclude_defaults=True,
        )
        self.adversaries = _seats(
            request.adversaries,
            roster.swept["adversary"],
            [game.adversary for game in roster.openings],
        )
        self.algorithms = _seats(
            request.algorithms,
            roster.swept["algorithm"],
            [info for info, _ in roster.algorithms],
        )

        self.unplayable: list[Unplayable] = []
        self._pairs: list[tuple[int, int]] = []
        for (a, adversary), (b, algorithm) in itertools.product(
            enumerate(self.adversaries), enumerate(self.algorithms)
        ):
            _, needs = roster.algorithms[b]
            if reason := needs.unmet(self.openings[a].rules):
                pair = Unplayable(
                    adversary=adversary.label, algorithm=algorithm.label, reason=reason
                )
                self.unplayable.append(pair)
            else:
                self._pairs.append((a, b))
        if not self._pairs:
            pair = self.unplayable[-1]
            raise InputError(
                f"no pair can play; {pair.algorithm} against {pair.adversary}: {pair.reason}"
            )

    def __len__(self) -> int:
        return len(self._pairs) * self.request.repetitions

    def opening(self, tournament_id: str) -> Tournament:
        """The tournament before its first game."""
        return Tournament(
            id=tournament_id,
            status="playing",
            name=self.request.name,
            progress=Progress(done=0, total=len(self)),
            seed=self.seed,
            adversaries=[
                seat.entrant(game)
                for seat, game in zip(self.adversaries, self.openings, strict=True)
            ],
            algorithms=[seat.entrant() for seat in self.algorithms],
            unplayable=self.unplayable,
            warnings=list(dict.fromkeys(self._warnings())),
        )

    def job(self, position: int) -> Job:
        repetition, a, b = self._locate(position)
        own = ("adversary", a) if self.request.independent_seeds else ()
        seed = derived_seed(self.seed, "repetition", repetition, *own)
        request = self.request.game(self.adversaries[a].spec, self.algorithms[b].spec, seed)
        opening = {"id": new_id(), "seed": seed, "algorithm": self.algorithms[b].info}
        game = self.openings[a].model_copy(update=opening)
        # With no server, all that stays of a game is its row.
        return Job(request, game, self._venue, is_kept=not self._venue.local)

    def row(self, position: int, scored: Scored) -> Row:
        repetition, a, b = self._locate(position)
        game, seconds = scored.record.game, scored.seconds
        result, failure = game.result, game.failure
        forced, guaranteed = theorem_ratios(result, game.rules.objective)
        assert game.seed is not None
        return Row(
            position=position,
            adversary=self.adversaries[a].label,
            algorithm=self.algorithms[b].label,
            repetition=repetition,
            seed=game.seed,
            objective=game.rules.objective,
            status=game.status,
            cost=result.cost if result else None,
            optimum_lower=result.optimum.lower if result else None,
            optimum_upper=result.optimum.upper if result else None,
            vertices=result.vertices if result else None,
            edges=result.edges if result else None,
            moves=len(seconds),
            seconds=round(math.fsum(seconds) + _forfeited_seconds(game), 6),
            failure=f"{failure.kind}: {failure.detail}" if failure else None,
            false_claims="; ".join(b.claim for b in result.bounds if b.holds is False)
            if result
            else "",
            link=self._link(a, b, game.seed) if self._venue.local else f"/v1/games/{game.id}",
            graph=scored.graph_key and scored.graph_key[-24:],
            forced=forced,
            guaranteed=guaranteed,
            undecided_claims=scored.undecided,
        )

    def relabeled(self, rows: Iterable[Row], source: "Plan") -> Iterator[Row]:
        """The rows of a local plan that differs from this one in its labels alone."""
        adversaries = {seat.label: at for at, seat in enumerate(source.adversaries)}
        algorithms = {seat.label: at for at, seat in enumerate(source.algorithms)}
        for row in rows:
            if row.adversary not in adversaries or row.algorithm not in algorithms:
                raise InputError(
                    f"the checkpoint has a game of {row.algorithm} against {row.adversary}, which "
                    "this tournament lacks; begin anew (--restart, or delete the checkpoint)"
                )
            a, b = adversaries[row.adversary], algorithms[row.algorithm]
            yield replace(
                row,
                adversary=self.adversaries[a].label,
                algorithm=self.algorithms[b].label,
                link=self._link(a, b, row.seed),
            )

    def _warnings(self) -> Iterator[str]:
        has_bots = any(seat.info.url for seat in self.algorithms)
        if has_bots and len(self.adversaries) > 1 and not self.request.independent_seeds:
            yield SHARED_SEEDS
        for seat, opening in zip(self.adversaries, self.openings, strict=True):
            # A sweep over one file would otherwise repeat that file's warnings.
            source = seat.info.params.get("file") or seat.info.params.get("graph") or seat.label
            yield from (f"{source}: {warning}" for warning in opening.warnings)
        for seats, own in ((self.adversaries, "the rng of play()"), (self.algorithms, "view.rng")):
            for seat in seats:
                if holds_a_generator(seat.spec.target):
                    yield (
                        f"{seat.label} holds a random generator, which gives the same draws in "
                        f"every game, so its confidence interval means nothing; use {own}"
                    )

    def _locate(self, position: int) -> tuple[int, int, int]:
        repetition, pair = divmod(position, len(self._pairs))
        return repetition + 1, *self._pairs[pair]

    def _link(self, a: int, b: int, seed: int) -> str:
        """With no server to hold the game, its link is the command or call that plays it again."""
        players = self.adversaries[a].naming, self.algorithms[b].naming
        return link(players, {"seed": seed} | self._options)


def _forfeited_seconds(game: Game) -> float:
    """The move that lost the game took time too."""
    failure = game.failure if game.status == "forfeited" else None
    return failure.seconds or 0 if failure and failure.batch else 0


def _seats(entries: list[Spec], swept: list[list[str]], infos: list[Any]) -> list[_Seat]:
    players = [
        (spec, names)
        for entry, names in zip(entries, swept, strict=True)
        for spec in expanded([entry], [names])
    ]
    seen: Counter[str] = Counter()
    seats = []
    for (spec, names), info in zip(players, infos, strict=True):
        # A label stands for the parameters that are fixed. Defaults are never shown.
        shown = names if spec.label else given_params(spec)
        name = base = label(spec.label or info.name, {key: info.params.get(key) for key in shown})
        while seen[name]:
            seen[base] += 1
            name = f"{base} #{seen[base]}"
        seen[name] += 1
        seats.append(_Seat(name, spec, info, names))
    return seats
