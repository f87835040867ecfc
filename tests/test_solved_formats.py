"""What `solve` has stored must open in every later release. Never regenerate the fixtures."""

import shutil
from contextlib import closing
from pathlib import Path

import pytest

from batchcolor import InputError, play, solve, verify
from batchcolor.minimax.checkpoint import Checkpoint
from batchcolor.minimax.question import Question
from batchcolor.minimax.solving import Solving

FIXTURES = Path(__file__).with_name("fixtures")
ONLINE = {"batches": "online"}


@pytest.mark.parametrize(
    ("name", "cost", "optimum"),
    [("edges", 4, 2), ("intervals", 5, 3), ("colorings", 5, 3), ("ratio", 5, 4)],
)
def test_strategy_1_is_verified_and_played(name, cost, optimum):
    path = FIXTURES / f"strategy-1-{name}.json"
    assert verify(path).ok
    result = play({"name": "strategy", "params": {"file": path}}, "first-fit").result
    assert (result.cost, result.optimum.upper) == (cost, optimum)


@pytest.mark.parametrize("method", ["first-fit", "components", "stretches", "graphs", "colorings"])
def test_defense_1_is_verified(method):
    verdict = verify(FIXTURES / f"defense-1-{method}.json")
    assert verdict.ok and "some deterministic algorithm" in verdict.checked[-1]


@pytest.mark.parametrize(
    ("name", "rules", "vertices"),
    [
        ("2-components", {"graph_class": "bipartite", "colors": 5}, 11),
        ("1-components", {"graph_class": "bipartite", "colors": 5}, 11),
        ("1-lemmas", {"graph_class": "any", "optimum": 3, "colors": 6}, 9),
        ("1-intervals", {"graph_class": "interval", "optimum": 2, "colors": 4}, 8),
    ],
)
def test_a_search_checkpoint_opens_and_guides_the_search(tmp_path, name, rules, vertices):
    question = Question(**rules, **ONLINE)
    path = Path(shutil.copy(FIXTURES / f"search-{name}.jsonl", tmp_path))
    with closing(Checkpoint(path, question)) as checkpoint:
        resumed = Solving(question, checkpoint=checkpoint)
        search = resumed.bracket.defense.search
        assert search.known or search.hints or search._is_implied(search.model.start, vertices)
    solved = solve(**rules, **ONLINE, checkpoint=path, proof=tmp_path / "proof")
    assert dict(solved.vertices) == {"lower": vertices, "upper": vertices, "exact": True}
    assert dict(solved.evidence) == {"lower": "certificate", "upper": "certificate"}
    assert path.read_bytes().startswith((FIXTURES / path.name).read_bytes())


def test_a_damaged_search_checkpoint_is_refused_by_its_line(tmp_path):
    lines = (FIXTURES / "search-1-lemmas.jsonl").read_text().splitlines()
    lines[1] = lines[1].removesuffix("]") + ",0]"
    (path := tmp_path / "search.jsonl").write_text("\n".join(lines))
    with pytest.raises(InputError, match="damaged in line 2"):
        solve(graph_class="any", optimum=3, colors=6, **ONLINE, checkpoint=path)
    path.write_text(f'{lines[0]}\n["any 6 colors online",[{{}}],null,1,2,3]')
    with pytest.raises(InputError, match="damaged in line 2"):
        solve(graph_class="any", optimum=3, colors=6, **ONLINE, checkpoint=path)
