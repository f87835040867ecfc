from datetime import UTC, datetime
from itertools import product

import pytest

from batchcolor.contests.documents import Entry, EntryGame
from batchcolor.contests.reports import results_csv, standings_csv
from batchcolor.contests.resolution import resolution
from batchcolor.contests.standings import score_of, standings


def entry(entrant, *ratios, number=1, status="finished", typical_margin=0):
    """One repetition for each ratio; None is a forfeit."""
    games = [
        EntryGame(
            adversary="a",
            repetition=repetition,
            status="forfeited" if ratio is None else "finished",
            ratio_lower=ratio,
            ratio_upper=ratio,
            link=f"/{repetition}",
        )
        for repetition, ratio in enumerate(ratios, 1)
    ]
    return Entry(
        id=f"{entrant}{number}",
        contest="c",
        entrant=entrant,
        baseline=False,
        number=number,
        algorithm=None,
        created=datetime.now(UTC),
        status=status,
        progress={"done": 0, "total": 3},
        games=games,
        **dict(score_of(games, typical_margin)),
    )


def test_the_interval_is_student_s():
    score = entry("ann", 1.4, 1.5, 1.6)
    # The standard error is 0.1 / √3, and t for 2 degrees of freedom is 4.303.
    assert score.mean.lower == pytest.approx(1.5)
    assert score.confidence.upper == pytest.approx(1.5 + 4.303 * 0.1 / 3**0.5, abs=1e-4)
    assert (score.worst.lower, score.worst_link) == (1.6, "/3")


def test_ranks_that_the_intervals_cannot_separate_are_marked():
    field = [
        entry("steady", 1.1, 1.1, 1.1),
        entry("twin", 1.1, 1.1, 1.1),
        entry("close", 1.50, 1.52, 1.54),
        entry("closer", 1.51, 1.53, 1.55),
        entry("careless", 1.0, 1.0, None),
    ]
    assert [(s.entrant, s.rank, s.rank_range) for s in standings(field)] == [
        ("steady", 1, (1, 2)),
        ("twin", 1, (1, 2)),
        ("close", 3, (3, 4)),
        ("closer", 4, (3, 4)),
        ("careless", 5, (5, 5)),
    ]


def test_one_repetition_separates_nobody():
    assert {s.rank_range for s in standings([entry("a", 1.0), entry("b", 9.0)])} == {(1, 2)}


def test_the_last_entry_that_has_ended_counts():
    field = [
        entry("ann", 2.0, number=2),
        entry("ann", 1.0),
        entry("ann", number=3, status="playing"),
        entry("bo", 1.5),
        entry("cy", status="playing"),
    ]
    assert [(s.rank, s.entry, s.entries, bool(s.playing)) for s in standings(field)] == [
        (1, "bo1", 1, False),
        (2, "ann2", 3, True),
        (None, None, 1, True),
    ]


def test_a_name_is_no_formula_in_a_spreadsheet():
    field = [entry("=1+1", 1.0)]
    assert ",'=1+1," in standings_csv(standings(field)) and "\n'=1+1," in results_csv(field)


def test_a_wide_bracket_of_the_optimum_does_not_blur_the_ranks():
    field = []
    for name, ratios in (("good", (1.30, 1.31, 1.32)), ("poor", (1.50, 1.51, 1.52))):
        plain = entry(name, *ratios)
        games = [game.model_copy(update={"ratio_upper": 3.0}) for game in plain.games]
        field.append(plain.model_copy(update=dict(score_of(games))))
    assert [standing.rank_range for standing in standings(field)] == [(1, 1), (2, 2)]


def test_on_the_same_instances_their_luck_cancels():
    better, worse = [1.0, 2.0, 3.0] * 2, [1.1, 2.11, 3.1] * 2
    field = [entry("a", *better), entry("twin", *better), entry("b", *worse)]
    assert {standing.rank_range for standing in standings(field)} == {(1, 3)}
    assert [s.rank_range for s in standings(field, same_instances=True)] == [(1, 1), (1, 1), (3, 3)]


@pytest.mark.parametrize("same_instances", [False, True])
@pytest.mark.parametrize("repetitions", [2, 3, 4, 5, 6])
def test_equal_entrants_are_told_apart_at_most_one_time_in_20(repetitions, same_instances):
    """As with First-Fit on random trees, each game takes three colors or four, by a coin."""
    margin = resolution({"first-fit": [1.5, 2.0] * 15}, repetitions).typical_margin
    outcomes = list(product([1.5, 2.0], repeat=repetitions))
    ones, others = ([entry(n, *o, typical_margin=margin) for o in outcomes] for n in "ab")
    ranges = [standings(pair, same_instances)[0].rank_range for pair in product(ones, others)]
    told = sum(r == (1, 1) for r in ranges) - same_instances * len(outcomes)  # These are ties.
    assert 0 <= told <= len(ranges) / 20
