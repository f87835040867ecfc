"""Keys and contests on a server, for a teacher and students."""

from tests.support.processes import (
    script,
)

EDGE = script((2, [[0, 1]]), (1, [[0, 2]]))
GRAPHS = "random-graph:n=12,p=0.4,batches=3"


def key(name):
    return f"{name}-0123456789abcdef"


def as_(name):
    return {"Authorization": f"Bearer {key(name)}"}


def write_keys(folder, *names):
    lines = [f"teacher:{key('teacher')}:admin", *(f"{name}:{key(name)}" for name in names)]
    (folder / "keys.txt").write_text("\n".join(lines))


def open_contest(server, *adversaries, **more):
    request = {"name": "Week 3", "adversaries": adversaries, **more}
    answer = server.http.post("/v1/contests", json=request, headers=as_("teacher"))
    assert answer.status_code == 201, answer.text
    return answer.headers["location"]


def begin(server, contest):
    return server.http.post(f"{contest}/entries").raise_for_status().headers["location"]


def play_out(server, entry):
    games = []
    while (answer := server.http.post(f"{entry}/games")).status_code != 204:
        games.append(server.finish(answer.raise_for_status().json()))
    return games
