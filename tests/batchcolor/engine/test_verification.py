import json

import pytest

from batchcolor import InputError, play, verify
from tests.support.processes import script

GAMES = [
    ("forest:k=2", "first-fit", None),
    ("interval-hidden:q=1", "first-fit", None),
    ("interval-shown:q=1", "two-batches", None),
    ("sum-known-k:k=2,m=4", "first-fit", None),
    ("random-graph:n=25,p=0.4", "dsatur", "colors"),
    ("random-graph:n=12,p=0.4", "random", "sum"),
    (script(), "first-fit", None),
    ("forest:k=2", lambda batch, view: [1] * len(batch.vertices), None),
    ("forest:k=2", lambda batch, view: None, None),
    (script((2, [[0, 1]]), (1, [[0, 2], [1, 2]]), graph_class="forest"), "first-fit", None),
]


def saved(adversary, algorithm, objective=None):
    return json.loads(
        json.dumps(play(adversary, algorithm, objective=objective, seed=3).transcript())
    )


@pytest.mark.parametrize("game", GAMES)
def test_a_true_transcript_passes(game):
    verdict = verify(saved(*game))
    assert verdict.ok, verdict.error


def changed(transcript, path, value):
    *route, last = (int(key) if key.lstrip("-").isdigit() else key for key in path.split("."))
    holder = transcript
    for key in route:
        holder = holder[key]
    assert holder[last] != value
    holder[last] = value
    return transcript


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("rounds.0.colors.0", 2, "both ends"),
        ("rounds.1.colors.0", 9, "cost"),
        ("rounds.1.batch.edges", [[12, 13]], "forbidden"),
        ("rounds.1.batch.vertices", [12, 14], "vertices"),
        ("rounds.0.batch.edges.-1", [1, 11], "both ends"),
        ("game.result.cost", 3, "cost"),
        ("game.result.edges", 3, "edges"),
        ("game.result.optimum.upper", 3, "optimum.upper"),
        ("game.result.optimum.lower", 1, "lower bound"),
        ("game.result.optimum.lower", 3, "ascending"),
        ("game.result.optimum.exact", False, "exact"),
        ("game.result.ratio.lower", 1.5, "ratio"),
        ("game.rules.k", 1, "at most 1 batches"),
        ("certificate.coloring", [1] * 14, "certificate"),
        ("certificate.witness", {}, "lower bound"),
        ("certificate", None, "certificate"),
    ],
)
def test_a_false_statement_fails_even_without_the_checksum(path, value, complaint):
    transcript = changed(saved("forest:k=2", "first-fit"), path, value)
    del transcript["checksum"]
    assert complaint in verify(transcript).error


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("rounds.0.colors.4", 2),
        ("rounds.0.batch.edges.1", [1, 2]),
        ("game.seed", 4),
        ("game.result.bounds.0.holds", False),
    ],
)
def test_an_edit_that_stays_legal_fails_by_the_checksum(path, value):
    transcript = saved(script((5, [[0, 1], [2, 3]]), graph_class="forest"), "first-fit")
    assert "checksum" in verify(changed(transcript, path, value)).error


def test_a_tool_that_writes_whole_floats_as_integers_changes_nothing():
    text = json.dumps(saved("forest:k=2", "first-fit"))
    assert verify(
        json.loads(text, parse_float=lambda s: int(float(s)) if s.endswith(".0") else float(s))
    ).ok


def test_a_solver_s_word_is_named_and_can_be_checked_by_solving_again():
    transcript = saved("random-graph:n=40,p=0.5", "dsatur")
    assert any("solver's word" in line for line in verify(transcript).trusted)
    again = verify(transcript, solve_seconds=60)
    assert again.ok and not any("solver's word" in line for line in again.trusted)


@pytest.mark.parametrize(
    ("document", "message"),
    [([], "not a transcript"), ({"format": 1}, "game is required"), ({"format": 2}, "upgrade")],
)
def test_what_is_no_transcript_is_bad_input(document, message):
    with pytest.raises(InputError, match=message):
        verify(document)


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("game.failure.kind", "timeout"),
        ("game.failure.detail", "nothing much"),
        ("game.failure", None),
        ("game.warnings", ["made up"]),
        ("unanswered.colors.-1", 7),
        ("unanswered.batch.vertices.0", 5),
        ("unanswered.batch.forbidden.0", [3]),
    ],
)
def test_an_edited_forfeit_fails(path, value):
    transcript = saved("forest:k=2", lambda batch, view: [1] * len(batch.vertices))
    assert not verify(changed(transcript, path, value)).ok


@pytest.mark.parametrize("graph_class", ["planar", "interval"])
@pytest.mark.parametrize("last_move", [[1] * 6, None])
def test_a_forfeit_fails_if_the_adversary_had_left_its_class(graph_class, last_move):
    # After so large a batch, the referee puts off its test of the next one, which is K₃,₃.
    batches = (200, []), (6, [[u, v] for u in range(200, 203) for v in range(203, 206)])

    def algorithm(batch, view):
        return [1] * 200 if batch.index == 1 else last_move

    aborted = saved(script(*batches, graph_class=graph_class), algorithm)
    assert aborted["game"]["status"] == "aborted" and verify(aborted).ok
    transcript = saved(script(*batches), algorithm)
    del transcript["checksum"]
    assert transcript["game"]["status"] == "forfeited" and verify(transcript).ok
    verdict = verify(changed(transcript, "game.rules.graph_class", graph_class))
    assert not verdict.ok and "the adversary is at fault" in verdict.error
    assert not any("forfeit is right" in line for line in verdict.checked)


@pytest.mark.parametrize("key", ["seed", "adversary", "algorithm"])
def test_a_missing_key_fails(key):
    transcript = saved("forest:k=2", "first-fit")
    del transcript["game"][key], transcript["names"]
    assert "checksum" in verify(transcript).error


def test_it_takes_a_game_or_a_path(tmp_path):
    game = play("forest:k=2", "first-fit")
    (file := tmp_path / "game.json").write_text(json.dumps(game.transcript()))
    assert verify(game).ok and verify(file) == verify(str(file)) == verify(game)


@pytest.mark.parametrize(
    ("rules", "error"),
    [
        ({"graph_class": "forest", "finer_class": "any"}, "does not lie in"),
        ({"graph_class": "bipartite", "finer_class": "planar"}, "does not lie in"),
        ({"graph_class": "forest", "finer_class": "unheard-of"}, "closes a cycle"),
        ({"graph_class": "interval", "finer_class": "proper-interval"}, "contradict"),
        ({"graph_class": "any", "cancellations": True}, "contradict"),
        ({"k": -1}, "contradict"),
    ],
)
def test_a_triangle_is_held_to_all_that_its_rules_state(rules, error):
    transcript = play([("a", "b"), ("b", "c"), ("a", "c")], "first-fit").transcript()
    del transcript["checksum"]
    transcript["game"]["rules"] |= rules
    assert error in verify(transcript).error
