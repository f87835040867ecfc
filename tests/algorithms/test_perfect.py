import pytest

from batchcolor import InputError, hunt, play, solve

UNHURRIED = {"seconds": 170, "move_seconds": 100, "seed": 1}


@pytest.mark.parametrize(
    ("graph_class", "batches", "objective", "vertices"),
    [
        ("forest", 2, "sum", 4),
        ("any", "online", "sum", 4),
        ("any", 2, "colors", 4),
        ("bipartite", 1, "colors", 4),
        ("proper-interval", 2, "sum", 3),
    ],
)
def test_on_all_small_inputs_its_worst_ratio_is_the_solved_one(
    graph_class, batches, objective, vertices
):
    rules = {
        "graph_class": graph_class,
        "batches": batches,
        "objective": objective,
        "vertices": vertices,
    }
    found = hunt(f"perfect:vertices={vertices}", **rules, games=700, **UNHURRIED)
    assert found.hunt.exhaustive_vertices == vertices
    assert found.result.ratio.lower == solve(**rules).ratio.upper
    assert [bound.holds for bound in found.result.bounds] == [True]


@pytest.mark.parametrize(
    ("rules", "colors", "vertices"),
    [
        ({"graph_class": "bipartite", "batches": "online"}, 5, 10),
        ({"graph_class": "bipartite", "batches": 2}, 4, 6),
        ({"graph_class": "bipartite", "batches": 2}, 5, 30),
        ({"graph_class": "forest", "batches": 2}, 5, 30),
    ],
)
def test_it_keeps_below_the_colors_that_first_fit_is_driven_to(rules, colors, vertices):
    worst = [
        hunt(algorithm, **rules, vertices=vertices, games=300, **UNHURRIED).hunt.by_optimum[-1].cost
        for algorithm in (f"perfect:colors={colors}", "first-fit")
    ]
    assert worst[0] == colors - 1 < worst[1]


def test_against_the_solved_strategy_it_loses_only_with_the_last_vertex():
    result = play("puzzle:game=bipartite-7", "perfect:colors=4").result
    assert (result.cost, result.vertices) == (4, 7)
    assert [bound.player for bound in result.bounds] == ["adversary"]


def test_it_takes_one_goal():
    with pytest.raises(InputError, match="not both"):
        play("puzzle", "perfect:colors=4,vertices=7")
