import networkx as nx
import numpy as np
import pytest

import batchcolor
from batchcolor import Client, IllegalMove, InputError, LimitError, ServerError
from tests.support.processes import first_fit, free_port, script

FOREST = "forest:k=3"
PATH = script((2, [[0, 1]]), (1, [[1, 2]]))


def test_the_client_gives_what_the_local_calls_give(server, tmp_path):
    (tmp_path / "friends.csv").write_text("source,target\nann,bo\nbo,cy\ncy,ann\n")
    with Client(server.url) as client:
        remote, local = (
            client.play(FOREST, "dsatur", seed=1),
            batchcolor.play(FOREST, "dsatur", seed=1),
        )
        assert remote.model_copy(update={"id": local.id}) == local
        assert remote.transcript()["checksum"] == local.transcript()["checksum"]
        assert next(client.games(algorithm="dsatur")) == client.game(remote.id) == remote
        for graph in (nx.grid_2d_graph(3, 3), tmp_path / "friends.csv"):
            assert client.optimum(graph, objective="sum") == batchcolor.optimum(
                graph, objective="sum"
            )
        assert "forest" in [entry.name for entry in client.adversaries()]
        assert "first-fit" in [entry.name for entry in client.algorithms()]

        game = client.play(PATH)
        with pytest.raises(IllegalMove, match=r"edge \[0, 1\]"):
            client.move(game, [1, 1])
        while game.batch:
            game = client.move(game, first_fit(game.batch.model_dump()))
        assert game.result.cost == 2
        client.cancel(opened := client.play(PATH))
        assert client.game(opened.id).status == "forfeited"


def test_the_client_raises_what_the_local_calls_raise(server):
    with Client(server.url) as client:
        with pytest.raises(LimitError):
            client.play("forest:k=9", "first-fit")
        with pytest.raises(InputError, match="batchcolor bot"):
            client.play("forest", lambda batch, view: [])
        with pytest.raises(ServerError, match="no game"):
            client.game("abc")
    with (
        Client(f"http://127.0.0.1:{free_port()}") as client,
        pytest.raises(ServerError, match="did not answer"),
    ):
        client.adversaries()


def test_another_script_goes_on_with_a_game_s_id_and_token(server):
    with Client(server.url) as client:
        opened = client.play(PATH, seed=np.int64(3))
        with pytest.raises(InputError, match="token="):
            client.move(client.game(opened.id), [1, 2])
        with pytest.raises(InputError, match="not its id"):
            client.move(opened.id, [1, 2])
        game = client.move(client.game(opened.id), [1, 2], token=opened.token)
        ended = client.move(game, [1])
    assert ended.seed == batchcolor.play(PATH, "dsatur", seed=np.int64(3)).seed == 3


def test_an_upload_is_solved_and_what_cannot_work_says_why(server, tmp_path):
    (tmp_path / "triangle.txt").write_text("0 1\n1 2\n2 0\n")
    with Client(server.url) as client:
        assert client.optimum(client.upload(tmp_path / "triangle.txt")).lower == 3
        with pytest.raises(InputError, match="save this list first"):
            client.upload([(1, 2)])
        with pytest.raises(InputError, match=r"^a Graph cannot be sent.*upload"):
            client.play({"name": "replay", "params": {"graph": nx.path_graph(2)}}, "dsatur")
        with pytest.raises(InputError, match="by name alone"):
            next(client.games(adversary=FOREST))


def test_a_key_is_trimmed_and_never_quoted(server):
    with Client(server.url, api_key="sesame\n") as client:
        assert client.algorithms()
    with pytest.raises(InputError, match=r"^the API key must be one line of ASCII$"):
        Client(server.url, api_key="open\nsesame")
