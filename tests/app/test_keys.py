"""Keys that change while a server runs, and the work that they own."""

from datetime import datetime, timedelta

from tests.support.school import EDGE, as_, write_keys


def test_keys_are_added_and_revoked_with_no_restart(school):
    def status(name):
        return school.http.get("/v1/me", headers=as_(name)).status_code

    assert status("cy") == 401
    write_keys(school.folder, "ann", "cy")
    assert (status("cy"), status("bo")) == (200, 401)
    for broken in ("", "ann"):
        (school.folder / "keys.txt").write_text(broken)
        assert (status("cy"), school.http.get("/v1/me", headers=as_("")).status_code) == (200, 401)
    write_keys(school.folder, "ann", "bo")


def test_games_and_tournaments_are_found_by_owner_and_time(school):
    request = {"adversaries": [EDGE], "algorithms": ["dsatur"], "name": "Dry run"}
    game = school.play(EDGE, headers=as_("bo"))
    tournament = school.http.post("/v1/tournaments", json=request, headers=as_("bo")).json()
    assert school.ended(f"/v1/tournaments/{tournament['id']}")["name"] == "Dry run"
    for route, work in (("/v1/games", game), ("/v1/tournaments", tournament)):
        created = datetime.fromisoformat(work["created"])
        earlier, later = (created + timedelta(milliseconds=step) for step in (-1, 1))
        [found] = school.get(route, owner="bo", since=earlier, before=later)["items"]
        assert (found["id"], found["owner"], found["created"]) == (
            work["id"],
            "bo",
            work["created"],
        )
        assert not school.get(route, owner="ann", since=earlier)["items"]
