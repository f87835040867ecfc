import random
import socket
from types import SimpleNamespace

import pytest

import batchcolor
from batchcolor import (
    Adversary,
    Algorithm,
    Needs,
    Promise,
    Reveal,
    check_adversary,
    check_algorithm,
)
from batchcolor.testing.bot_checks import check_bot
from benchmarks import hunted


class Counting(Algorithm):
    """Never repeats a color."""

    def color(self, batch, view):
        return [vertex + 1 for vertex in batch.vertices]


class Path(Adversary):
    """Three vertices in a row."""

    def play(self, rng):
        yield Reveal(3, [(0, 1), (1, 2)])


class Opaque(batchcolor.Params, arbitrary_types_allowed=True):
    link: socket.socket | None = None


def variant(base, **changes):
    return type("Variant", (base,), {"__doc__": base.__doc__} | changes)


def test_sound_players_pass_in_every_form(tmp_path):
    (tmp_path / "mine.py").write_text("def up(batch, view): return [v + 1 for v in batch.vertices]")
    for algorithm in (Counting, Counting(), f"{tmp_path / 'mine.py'}:up"):
        assert check_algorithm(algorithm) is None
    assert (
        check_adversary(variant(Path, promise=lambda _: Promise("forest", 1, False, 3, 2))) is None
    )


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"__doc__": None}, "needs a docstring"),
        ({"bound": 2}, "bound must be text"),
        ({"needs": {"intervals": True}}, "needs must be Needs"),
        ({"needs": Needs(graph_class="tree")}, "graph_class among"),
        ({"needs": Needs(max_k=0)}, "met by none"),
        ({"Params": Opaque}, "no JSON Schema"),
        ({"claims": lambda self, outcome: [1 / 0]}, r"claims\(\) failed"),
    ],
)
def test_a_flawed_algorithm_is_told_why(changes, complaint):
    with pytest.raises(AssertionError, match=complaint):
        check_algorithm(variant(Counting, **changes))


def with_its_own_dice(self, rng, dice=random.Random(0)):  # noqa: B008
    yield Reveal(dice.randrange(100))


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"objective": "colours"}, "objective must be"),
        ({"promise": lambda _: Promise(vertices=2)}, "states 2 vertices, but a game had 3"),
        ({"promise": lambda _: Promise(edges=1)}, "states 1 edges, but a game had 2"),
        ({"promise": lambda _: Promise(k=0)}, "aborted"),
        ({"play": with_its_own_dice}, "same seed gave another game"),
    ],
)
def test_a_flawed_adversary_is_told_why(changes, complaint):
    with pytest.raises(AssertionError, match=complaint):
        check_adversary(variant(Path, **changes))


@pytest.mark.parametrize(
    ("algorithm", "needs", "complaint"),
    [
        (hunted.shallow_stack, Needs(), "on a path, with 16 vertices: .*IndexError"),
        (hunted.small_buffer, Needs(intervals=True), "on a clique, with 16 vertices: .*both ends"),
        (
            hunted.crowded_checkout,
            Needs(intervals=True, max_k=2),
            "on equal points, .* with 14 vertices",
        ),
    ],
)
def test_a_bug_that_needs_size_is_met_on_a_plain_shape(algorithm, needs, complaint):
    player = variant(Counting, needs=needs, color=staticmethod(algorithm))
    check_algorithm(player, games=2, vertices=8)
    with pytest.raises(AssertionError, match=complaint):
        check_algorithm(player, games=2)


def test_shapes_stop_growing_where_an_algorithm_gets_slow(monkeypatch):
    sizes = []

    def exponential(batch, view):
        sizes.append(view.graph.size)
        return [vertex + 1 for vertex in batch.vertices]

    clock = SimpleNamespace(process_time=lambda: sum(size > 12 for size in sizes))
    monkeypatch.setattr("batchcolor.testing.checks.time", clock)
    with pytest.warns(UserWarning, match="slow on a path, with 14 vertices"):
        check_algorithm(exponential, games=1)
    assert max(sizes) == 14
    check_algorithm(exponential, games=1, vertices=18)
    assert max(sizes) == 18


def four_bits(batch, view):
    return [(color - 1) % 15 + 1 for color in hunted.backwards(batch, view)]


def test_check_names_the_shape_on_which_a_bot_fails():
    failed = [trial.name for trial in check_bot(four_bits, 100) if not trial.passed]
    assert failed == [f"plain shapes of 40 {unit}: a clique" for unit in ("vertices", "intervals")]
