"""Final grades: a tournament of the programs that were handed in, scored as a contest."""

from collections.abc import Mapping
from datetime import UTC, datetime
from itertools import product

from ..base.errors import InputError
from ..requests.specs import Spec
from ..tournaments.request import TournamentRequest
from ..tournaments.result import Progress, Row
from ..tournaments.tournament import Tournament
from .documents import BASELINE, Entry, EntryGame
from .request import ContestRequest
from .standings import score_of, typical


def final_tournament(
    contest: ContestRequest, programs: Mapping[str, Spec], seed: int | None
) -> TournamentRequest:
    """`programs` has each student's algorithm, by the student's name."""
    if wrong := [name for name in programs if ":" in name or name != name.strip()]:
        raise InputError(f"a student's name has no colon and no space at its ends: {wrong[0]!r}")
    return TournamentRequest(
        adversaries=contest.adversaries,
        algorithms=[*(spec.labeled(name) for name, spec in programs.items()), *contest.baselines],
        seed=seed,
        # A program could keep notes, so no graph may be part of another.
        independent_seeds=True,
        **contest.model_dump(
            include={"repetitions", "objective", "hide_k", "move_seconds", "optimum_seconds"}
        ),
    )


def check_is_gradable(opening: Tournament, programs: Mapping[str, Spec]) -> None:
    """A sweep would leave a student without one row of grades."""
    labels = [algorithm.label for algorithm in opening.algorithms]
    for name, label in zip(programs, labels, strict=False):
        if label != name:
            raise InputError(f"{name} has several algorithms; give each parameter one value")


def graded_entries(tournament: Tournament, programs: Mapping[str, Spec]) -> list[Entry]:
    """A tournament leaves out a game that anyone did not play. Here that one alone forfeits it."""
    rows = {(r.algorithm, r.adversary, r.repetition): r for r in tournament.games or ()}
    if len({row.objective for row in rows.values()}) > 1:
        raise InputError("these adversaries have different objectives; set objective")
    repetitions = range(1, max(row.repetition for row in rows.values()) + 1)
    places = list(product(repetitions, [adversary.label for adversary in tournament.adversaries]))
    games_of = [
        [
            _game(adversary, repetition, rows.get((player.label, adversary, repetition)))
            for repetition, adversary in places
        ]
        for player in tournament.algorithms
    ]
    typical_margin = typical(score_of(games).margin for games in games_of)
    entries = []
    for player, games in zip(tournament.algorithms, games_of, strict=True):
        is_baseline = player.label not in programs
        entry = Entry(
            id=player.label,
            contest=tournament.id,
            entrant=BASELINE * is_baseline + player.label,
            baseline=is_baseline,
            number=1,
            algorithm=player.label if is_baseline else player.name,
            created=datetime.now(UTC),
            status="finished",
            progress=Progress(done=len(games), total=len(games)),
            games=games,
            **dict(score_of(games, typical_margin)),
        )
        entries.append(entry)
    return entries


def _game(adversary: str, repetition: int, row: Row | None) -> EntryGame:
    if row is None:
        failure = "refused: the algorithm does not play games under these rules"
        return EntryGame(
            adversary=adversary, repetition=repetition, status="forfeited", failure=failure
        )
    fields = {name: getattr(row, name) for name in EntryGame.model_fields}
    return EntryGame(**fields | {"status": "finished" if row.status == "finished" else "forfeited"})
