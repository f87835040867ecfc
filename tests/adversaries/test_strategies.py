import json
from typing import get_args

import networkx as nx
import pytest
from batchcolor.adversaries.puzzle import Name

from batchcolor import InputError, check_adversary, play, solve, verify
from batchcolor.testing.sparring import DODGERS
from tests.support.brute_force import best_cost, is_interval_graph
from tests.support.games import graph_of
from tests.support.processes import ROOT

IN_CLASS = {"forest": nx.is_forest, "bipartite": nx.is_bipartite, "interval": is_interval_graph}


def opponents(colors):
    return ["first-fit", "dsatur", "random", *(dodger(colors - 1) for dodger in DODGERS)]


@pytest.mark.parametrize("name", get_args(Name))
def test_a_puzzle_is_sound_and_beats_everyone(name):
    path = ROOT / "adversaries" / "puzzles" / f"{name}.json"
    stated, (graph_class, vertices) = json.loads(path.read_text()), name.split("-")
    assert verify(path).ok and (stated["graph_class"], stated["vertices"]) == (
        graph_class,
        int(vertices),
    )
    for seed, algorithm in enumerate(opponents(stated["colors"]) * 6):
        game = play(f"puzzle:game={name}", algorithm, seed=seed)
        graph = graph_of(game)
        assert len({color for _, color in graph.nodes(data="color")}) >= stated["colors"]
        assert len(graph) <= int(vertices) and game.result.batches <= stated["batches"]
        assert game.result.optimum.upper <= stated.get("optimum", 2)
        assert graph_class == "any" or IN_CLASS[graph_class](graph)


@pytest.mark.parametrize(
    "question",
    [
        {"graph_class": "any", "batches": "online", "optimum": 3, "colors": 6},
        {"graph_class": "proper-interval", "batches": "online", "optimum": 3, "colors": 5},
        {"graph_class": "interval", "batches": 2, "objective": "sum", "vertices": 3},
        {"graph_class": "forest", "batches": 2, "objective": "sum", "vertices": 4},
    ],
    ids=lambda question: question["graph_class"],
)
def test_a_saved_strategy_forces_the_solved_value(tmp_path, question):
    solved = solve(**question, strategy=(path := tmp_path / "strategy.json"))
    adversary = {"name": "strategy", "params": {"file": path}}
    check_adversary(adversary)
    for seed, algorithm in enumerate(opponents(question.get("colors", 4)) * 4):
        game = play(adversary, algorithm, seed=seed)
        optimum = best_cost(graph_of(game), game.rules.objective)
        if solved.ratio:
            assert game.result.cost / optimum >= solved.ratio.lower
        else:
            assert game.result.cost >= question["colors"] and optimum <= question["optimum"]
            assert game.result.vertices <= solved.vertices.upper


def test_a_transcript_is_no_strategy_and_a_server_opens_no_file(tmp_path, server):
    (path := tmp_path / "game.json").write_text(
        json.dumps(play("forest:k=1", "dsatur").transcript())
    )
    with pytest.raises(InputError, match="not a strategy"):
        play(f"strategy:file={path}", "first-fit")
    refused = server.http.post("/v1/games", json={"adversary": f"strategy:file={path}"})
    assert refused.status_code == 422 and "opens no files" in refused.text
    assert server.finish(server.play("puzzle"))["result"]["cost"] == 4
