"""From games to the score of an entry, and from entries to the standings."""

import math
from collections.abc import Iterable, Mapping, Sequence

from ..game.documents import Game, Ratio
from ..tournaments.standings import mean_and_interval
from .documents import ContestStanding, Entry, EntryGame, Score


def entry_games(
    adversaries: Sequence[str], repetitions: int, played: Mapping[int, Game]
) -> list[EntryGame]:
    """All games of an ended entry. `played` has the last one that was dealt at each position."""
    places = [(label, number) for number in range(1, repetitions + 1) for label in adversaries]
    return [_entry_game(*place, played.get(position)) for position, place in enumerate(places)]


def _entry_game(adversary: str, repetition: int, game: Game | None) -> EntryGame:
    """Whatever did not finish is a forfeit."""
    failure = "abandoned: the entry was abandoned before this game ended"
    lost = EntryGame(
        adversary=adversary, repetition=repetition, status="forfeited", failure=failure
    )
    if game is None:
        return lost
    known = {"seed": game.seed, "link": f"/v1/games/{game.id}"}
    if (result := game.result) is None:
        if game.status == "forfeited" and game.failure:
            failure = f"{game.failure.kind}: {game.failure.detail}"
        elif game.status == "aborted":
            failure = "aborted: the game could not be played to its end"
        return lost.model_copy(update=known | {"failure": failure})
    scored = {
        "status": "finished",
        "failure": None,
        "cost": result.cost,
        "optimum_lower": result.optimum.lower,
        "optimum_upper": result.optimum.upper,
        "ratio_lower": result.ratio.lower,
        "ratio_upper": result.ratio.upper,
    }
    return lost.model_copy(update=known | scored)


def score_of(games: Sequence[EntryGame]) -> Score:
    finished = [game for game in games if game.status == "finished"]
    forfeit_link = next((g.link for g in games if g.status == "forfeited" and g.link), None)
    if not finished:
        return Score(forfeits=len(games), worst_link=forfeit_link)
    worst = max(finished, key=lambda game: (game.ratio_lower, game.ratio_upper))
    highest = max(game.ratio_upper or 0 for game in finished)
    mean, confidence = mean_and_interval(finished)
    return Score(
        finished=len(finished),
        forfeits=len(games) - len(finished),
        mean=mean,
        confidence=confidence,
        worst=Ratio(lower=worst.ratio_lower or 0, upper=highest),
        worst_link=forfeit_link or worst.link,
    )


def standings(entries: Iterable[Entry]) -> list[ContestStanding]:
    """The best first. An entrant's last ended entry counts, however good the earlier ones were."""
    latest: dict[str, Entry] = {}
    counted: dict[str, Entry] = {}
    for entry in sorted(entries, key=lambda entry: entry.number):
        latest[entry.entrant] = entry
        if entry.status != "playing":
            counted[entry.entrant] = entry
    field = list(counted.values())
    found = [_standing(last, counted.get(entrant), field) for entrant, last in latest.items()]
    return sorted(found, key=lambda standing: (standing.rank or math.inf, standing.entrant))


def _standing(last: Entry, counted: Entry | None, field: list[Entry]) -> ContestStanding:
    rank = rank_range = None
    if counted is not None:
        rank = 1 + sum(_merit(other) < _merit(counted) for other in field)
        ahead = sum(_is_surely_better(other, counted) for other in field)
        behind = sum(_is_surely_better(counted, other) for other in field)
        rank_range = 1 + ahead, len(field) - behind
    return ContestStanding(
        rank=rank,
        rank_range=rank_range,
        entrant=last.entrant,
        baseline=last.baseline,
        algorithm=(counted or last).algorithm,
        entry=counted.id if counted else None,
        entries=last.number,
        playing=last.progress if last.status == "playing" else None,
        **{name: getattr(counted or last, name) for name in Score.model_fields},
    )


def _merit(score: Score) -> tuple[int, float, float]:
    """Less is better. Means that differ only by rounding are equal."""
    mean = score.mean or Ratio(lower=0, upper=0)
    return score.forfeits, round(mean.lower, 12), round(mean.upper, 12)


def _is_surely_better(one: Score, other: Score) -> bool:
    if one.forfeits != other.forfeits:
        return one.forfeits < other.forfeits
    if one.confidence is None or other.confidence is None:
        return False
    return round(one.confidence.upper, 12) < round(other.confidence.lower, 12)
