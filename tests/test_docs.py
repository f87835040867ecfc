"""The docs' commands and code run, and what they show is what happens."""

import json
import re
import runpy
import subprocess
import sys
from dataclasses import fields

import pytest
from batchcolor.app.settings import ServerLimits

from batchcolor import play
from tests.support.bots import bot, moves, reply
from tests.support.processes import ROOT, environment, example, script

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


def blocks(page):
    """(language, file name or "", text) for each fenced block."""
    return re.findall(r"(?ms)^```(\w+)(?: title=(\S+))?\n(.*?)^```", page.read_text())


def runs(page):
    return any(language in ("python", "sh") for language, _, _ in blocks(page))


@pytest.mark.parametrize("page", [*filter(runs, PAGES)], ids=lambda page: page.name)
def test_a_page_s_code_runs(page, server, tmp_path):
    """Blocks with a title are saved as files. The others make one program for each language.

    Every line of a `text` block is among what those programs print.
    """
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    programs, printed = {"python": "", "sh": ""}, []
    for language, name, text in blocks(page):
        if name:
            (tmp_path / name).write_text(text)
        elif language in programs:
            programs[language] += text.replace("127.0.0.1:8000", server.url.removeprefix("http://"))
    for command in (
        ["bash", "-euo", "pipefail", "-c", programs["sh"]],
        [sys.executable, "-c", programs["python"]],
    ):
        done = subprocess.run(
            command, cwd=tmp_path, env=environment(tmp_path), capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        printed += done.stdout.splitlines()
    shown = [text for language, _, text in blocks(page) if language == "text"]
    assert set("".join(shown).splitlines()) <= set(printed), "\n".join(printed)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_s_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text().lower().replace("`", ""))
            assert anchor in [heading.replace(" ", "-") for heading in headings]


def test_the_readme_s_answers_are_real(server):
    shown = next(text for language, _, text in blocks(ROOT / "README.md") if language == "json")
    shown, real = json.loads(shown), server.play("forest:k=3", "first-fit")
    assert shown["status"] == real["status"] and shown["result"].items() <= real["result"].items()
    with example(sys.executable, "bot.py") as url:
        assert server.play("forest:k=3", url)["result"]["cost"] == shown["result"]["cost"]


def test_the_protocol_s_examples_are_real_traffic():
    examples = blocks(ROOT / "docs" / "protocol.md")
    shown = {name: json.loads(text) for language, name, text in examples if language == "json"}
    with bot(
        lambda call: reply(
            shown["colors.json"] if call.body["batch"]["index"] == 2 else {"colors": [1, 1]}
        )
    ) as remote:
        game = play(script((2, []), (2, [[0, 2], [2, 3]])), remote.url)
    assert game.status == "finished" and moves(remote)[1].body == shown["move.json"] | {
        "game_id": game.id
    }

    answers = iter([{"batch": {"size": 3}}, shown["batch.json"], {"batch": None}])
    with bot(lambda call: reply(next(answers)), shown["promise.json"]) as remote:
        game = play(remote.url, "first-fit")
    asked = remote.calls[2].body
    assert game.result.cost == 2 and asked == shown["ask.json"] | {
        "game_id": game.id,
        "seed": asked["seed"],
    }


def test_the_players_page_is_current():
    page = runpy.run_path(ROOT / "docs" / "generate_players.py")["page"]()
    assert page == (ROOT / "docs" / "players.md").read_text()


def test_the_limits_are_stated_with_their_defaults():
    page = (ROOT / "docs" / "server.md").read_text()
    for field in fields(ServerLimits):
        assert f"| `{field.name.upper()}` | {field.default:,} |" in page
