"""What an entrant might do to bend a contest's result, with ordinary calls."""

import json
import random
import threading
from itertools import combinations

import pytest

from tests.support.processes import Server, until
from tests.support.school import EDGE, GRAPHS, as_, begin, open_contest, play_out, write_keys


def upload(server, edges, size, name="teacher"):
    text = f"p edge {size} {len(edges)}\n" + "".join(f"e {u + 1} {v + 1}\n" for u, v in edges)
    answer = server.http.post("/v1/graphs?filename=g.col", content=text, headers=as_(name))
    return answer.raise_for_status().json()["id"]


def secret_graph(seed, size=30):
    rng = random.Random(seed)
    return [pair for pair in combinations(range(size), 2) if rng.random() < 0.5]


def edges_of(transcript):
    return [edge for played in transcript["rounds"] for edge in played["batch"]["edges"]]


@pytest.mark.slow
def test_games_of_one_s_own_hold_up_no_entry(tmp_path):
    write_keys(tmp_path, "ann")
    with Server(tmp_path, "--keys", "keys.txt", BATCHCOLOR_MAX_OPEN_GAMES=2) as server:
        server.http.headers.update(as_("ann"))
        contest = open_contest(server, EDGE, repetitions=2)
        entry = begin(server, contest)
        for _ in range(2):
            server.play(EDGE)
        assert server.http.post(f"{contest}/practice").status_code == 429
        assert [game["status"] for game in play_out(server, entry)] == ["finished"] * 2


def test_calls_that_make_no_move_do_not_keep_a_late_turn_open(school):
    contest = open_contest(school, EDGE, move_seconds=600)
    game = school.http.post(f"{begin(school, contest)}/games").json()
    route, token = f"/v1/games/{game['id']}", {"X-Game-Token": game["token"]}
    slow_to_read = json.dumps({"batch": 9, "colors": [1] * 100_000})
    done = threading.Event()

    def keep_it_locked():
        while not done.is_set():
            school.http.post(f"{route}/moves", content=slow_to_read, headers=token)

    threads = [threading.Thread(target=keep_it_locked) for _ in range(6)]
    for thread in threads:
        thread.start()
    try:
        school.run_out(game)
        until(lambda: school.get(route)["status"] == "forfeited", seconds=20)
    finally:
        done.set()
        for thread in threads:
            thread.join()


def test_solving_a_contest_s_graph_changes_nobody_s_ratio(school):
    edges = secret_graph(1)
    contest = open_contest(school, f"replay:graph={upload(school, edges, 30)}", optimum_seconds=0)
    [before] = play_out(school, begin(school, contest))
    copied = upload(school, edges_of(school.get(f"/v1/games/{before['id']}/transcript")), 30, "ann")
    solved = school.http.post(f"/v1/graphs/{copied}/optimum", json={"time_limit": 20}).json()
    assert solved["exact"] and not before["result"]["optimum"]["exact"]
    [after] = play_out(school, begin(school, contest))
    assert after["result"] == before["result"]


def test_a_shuffled_graph_gets_a_warning_and_is_not_given_away(school):
    edges = secret_graph(2)
    shuffled = f"replay:graph={upload(school, edges, 30)},order=random"
    request = {"name": "Week 3", "adversaries": [shuffled, GRAPHS], "optimum_seconds": 0}
    opened = school.http.post("/v1/contests", json=request, headers=as_("teacher")).json()
    assert [w.split(":")[0] for w in opened["warnings"] if "by heart" in w] == ["replay"]
    contest = f"/v1/contests/{opened['id']}"

    practiced = []
    for kind, number in [("practice", 1), ("practice", 2), ("check", 1), ("sample", 1)]:
        game = school.http.post(f"{contest}/practice", json={"kind": kind, "number": number})
        practiced.append(school.finish(game.json()))
    assert [game["result"]["vertices"] for game in practiced] == [50, 12, 50, 7]
    assert {(g["adversary"], g["seed"], g["contest"]) for g in practiced} == {
        (None, None, opened["id"])
    }
    assert school.get(contest)["standings"] == []

    route = f"/v1/games/{play_out(school, begin(school, contest))[0]['id']}"
    assert len(edges_of(transcript := school.get(f"{route}/transcript"))) == len(edges)
    assert transcript["certificate"] is None
    assert "best_color" not in school.http.get(f"{route}/coloring.csv").text
    figure = school.http.get(f"{route}/figure.svg").raise_for_status().text
    assert "Optimum" not in figure and "Best found" not in figure
    assert school.http.get(f"{route}/figure.svg?panel=optimum").status_code == 422
    school.http.delete(contest, headers=as_("teacher"))
    assert len(school.get(f"{route}/transcript")["certificate"]["coloring"]) == 30
    assert school.get(f"/v1/games/{practiced[1]['id']}")["adversary"]["name"] == "random-graph"
    assert school.http.post(f"{contest}/practice").status_code == 409


def test_a_teacher_may_choose_the_practice_games(school):
    contest = open_contest(school, GRAPHS, practice=["random-tree:n=[5,6]"])
    games = [school.http.post(f"{contest}/practice", json={"number": n}).json() for n in (1, 2, 3)]
    assert [school.finish(game)["result"]["vertices"] for game in games] == [5, 6, 5]


def test_repetitions_that_agree_leave_a_margin_where_the_baseline_showed_luck(school):
    contest = open_contest(school, "random-tree:n=100,batches=1", repetitions=2)
    entry = begin(school, contest)
    for _ in range(2):
        game = school.http.post(f"{entry}/games").json()
        school.move(game, 1, list(range(1, 101))).raise_for_status()
    assert school.http.post(f"{entry}/games").status_code == 204
    scored, typical = school.get(entry), school.get(contest)["resolution"]["typical_margin"]
    assert scored["mean"]["lower"] == 50 and scored["margin"] == typical / 2 > 0
