"""From games to the score of an entry, and from entries to the standings."""

import math
import statistics
from collections.abc import Iterable, Mapping, Sequence
from types import SimpleNamespace
from typing import Literal

from ..game.documents import Game, Ratio
from ..tournaments.standings import mean_and_interval, mean_and_margin
from .documents import AdversaryScore, ContestStanding, Entry, EntryGame, Score

_Lead = Literal["ahead", "behind", "tied", "open"]
#: Of two equal entrants, one leads in each of five repetitions one time in 16.
_FEWEST_TO_PAIR = 6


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


def typical(spreads: Iterable[float | None]) -> float:
    """The median of those that show any luck, or else 0."""
    return statistics.median([spread for spread in spreads if spread and spread > 1e-9] or [0.0])


def score_of(games: Sequence[EntryGame], typical_margin: float = 0) -> Score:
    """Of all an entry's games, in their order.

    Costs are whole numbers, so a few repetitions often agree by chance. The margin is therefore at
    least half of what is typical in the contest, which seldom matters with many repetitions.
    """
    finished = [game for game in games if game.status == "finished"]
    forfeit_link = next((g.link for g in games if g.status == "forfeited" and g.link), None)
    count = sum(game.repetition == 1 for game in games)
    by_adversary = [_adversary_score(games[position::count]) for position in range(count)]
    if not finished:
        return Score(forfeits=len(games), by_adversary=by_adversary, worst_link=forfeit_link)
    worst = max(finished, key=lambda game: (game.ratio_lower, game.ratio_upper))
    highest = max(game.ratio_upper or 0 for game in finished)
    mean, confidence = mean_and_interval(finished)
    _, margin = mean_and_margin(finished, "ratio_lower")
    return Score(
        finished=len(finished),
        forfeits=len(games) - len(finished),
        mean=mean,
        confidence=confidence,
        margin=None if margin is None else max(margin, typical_margin / 2),
        by_adversary=by_adversary,
        worst=Ratio(lower=worst.ratio_lower or 0, upper=highest),
        worst_link=forfeit_link or worst.link,
    )


def _adversary_score(games: Sequence[EntryGame]) -> AdversaryScore:
    finished = [game for game in games if game.status == "finished"]
    mean = mean_and_interval(finished)[0] if finished else None
    return AdversaryScore(forfeits=len(games) - len(finished), mean=mean)


def standings(entries: Iterable[Entry], same_instances: bool = False) -> list[ContestStanding]:
    """The best first. An entrant's last ended entry counts, however good the earlier ones were.

    Entries that met the `same_instances` come with their games, and are compared game by game.
    """
    latest: dict[str, Entry] = {}
    counted: dict[str, Entry] = {}
    for entry in sorted(entries, key=lambda entry: entry.number):
        latest[entry.entrant] = entry
        if entry.status != "playing":
            counted[entry.entrant] = entry
    field = list(counted.values())
    found = [
        _standing(last, counted.get(entrant), field, same_instances)
        for entrant, last in latest.items()
    ]
    return sorted(found, key=lambda standing: (standing.rank or math.inf, standing.entrant))


def _standing(
    last: Entry, counted: Entry | None, field: list[Entry], same_instances: bool
) -> ContestStanding:
    rank = rank_range = None
    if counted is not None:
        rank = 1 + sum(_merit(other) < _merit(counted) for other in field)
        leads = [_lead(counted, other, same_instances) for other in field if other is not counted]
        rank_range = 1 + leads.count("behind"), 1 + leads.count("behind") + leads.count("open")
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


def _lead(one: Entry, other: Entry, same_instances: bool) -> _Lead:
    """Where the first entry stands against the second, as far as is sure."""
    verdict: _Lead = "ahead" if _merit(one) < _merit(other) else "behind"
    if one.forfeits != other.forfeits:
        return verdict
    if same_instances and _ratios(one) == _ratios(other):
        return "tied"
    margin = _paired_margin(one, other) if same_instances else _margins(one, other)
    gap = abs(_merit(one)[1] - _merit(other)[1])
    return verdict if margin is not None and gap > margin + 1e-12 else "open"


def _margins(*entries: Entry) -> float | None:
    """Together. Release 2 kept no margin, but the interval of the whole bracket holds it."""
    total = 0.0
    for entry in entries:
        if entry.mean is None or entry.confidence is None:
            return None
        total += entry.confidence.upper - entry.mean.lower if entry.margin is None else entry.margin
    return total


def _paired_margin(one: Entry, other: Entry) -> float | None:
    """Of the difference of the means. The luck of an instance is the same for both, and cancels."""
    gaps = []
    for game, ours, theirs in zip(one.games or (), _ratios(one), _ratios(other), strict=True):
        if (ours is None) != (theirs is None):
            return _margins(one, other)  # Their means cover different games.
        if ours is not None and theirs is not None:
            gaps.append(SimpleNamespace(repetition=game.repetition, gap=ours - theirs))
    if len({gap.repetition for gap in gaps}) < _FEWEST_TO_PAIR:
        return _margins(one, other)
    return mean_and_margin(gaps, "gap")[1]


def _ratios(entry: Entry) -> list[float | None]:
    return [game.ratio_lower for game in entry.games or ()]
