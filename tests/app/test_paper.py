import pytest
from batchcolor.app import paper

from batchcolor import Adversary, Claim, Reveal, play
from batchcolor.plugins import registry


def test_each_lower_bound_meets_its_algorithm():
    shown = list(paper.demonstrations())
    assert [d.verdict for d in shown] == ["holds"] * 6 + ["miniature"]
    assert all(d.optimum.exact for d in shown)
    assert [d.ratio.lower for d in shown[:4]] == [4, 4, 2, 1.5]
    assert 3 / (1 + 2 / 40) <= shown[4].ratio.lower <= 3
    assert 2 / (1 + 2 / 200) <= shown[5].ratio.lower < 2
    assert all({c.player for c in d.claims} == {"adversary", "algorithm"} for d in shown[:6])
    assert "only in miniature" in shown[6].note


@pytest.mark.parametrize(
    ("claim", "algorithm", "verdict", "note"),
    [
        (Claim("two colors", 1, at_least=2), "first-fit", "FALSE", "False: two colors"),
        (Claim("unproved", 1, premise=False), "first-fit", "undecided", "Undecided: unproved"),
        (Claim("one color", 1, at_least=1), lambda batch, view: [0], "FALSE", "forfeited"),
    ],
)
def test_a_verdict_follows_the_game(monkeypatch, claim, algorithm, verdict, note):
    class Claiming(Adversary):
        def play(self, rng):
            yield Reveal(1)

        def claims(self, outcome):
            yield claim

    monkeypatch.setattr(paper.batchcolor, "play", lambda *_, **__: play(Claiming, algorithm))
    shown = next(paper.demonstrations())
    assert shown.verdict == verdict and note in shown.note


@pytest.mark.parametrize(
    ("name", "parameter", "sizes"),
    [
        ("forest", "k", [2, 14, 154, 2310, 43_890, 1_009_470]),
        ("bipartite", "k", [2, 10, 90, 1210, 21_370, 464_890]),
        ("interval-hidden", "q", [14, 192, 3282, 56_960]),
        ("interval-shown", "q", [8, 32, 186, 1344, 10_040, 74_292]),
    ],
)
def test_the_promised_sizes(name, parameter, sizes):
    kind = registry.load("adversary", name)
    assert [kind(**{parameter: at + 1}).promise().vertices for at in range(len(sizes))] == sizes


@pytest.mark.parametrize(
    ("algorithm", "batches", "cost", "optimum"),
    [
        # One clique of 18, then six of 9 that must avoid its colors 1 to 12.
        ("first-fit", 2, sum(range(1, 19)) + 6 * sum(range(13, 22)), 477),
        ("fresh-palette", 2, sum(range(1, 19)) + 6 * sum(range(19, 28)), 477),
        ("batch-color-f", 2, 1926, 441),
        ("batch-color-f:f=i-log-i", 1, 814, sum(range(1, 19))),
    ],
)
def test_the_miniature_separates_the_algorithms(algorithm, batches, cost, optimum):
    result = play("sum-unknown-k", algorithm, seed=0).result
    assert (result.batches, result.cost) == (batches, cost)
    assert result.optimum.lower == result.optimum.upper == optimum
