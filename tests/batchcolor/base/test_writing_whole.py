"""No output costs a user the file that was there."""

import os

import pytest

from batchcolor import InputError, tournament
from batchcolor.base.writing import write_whole
from tests.support.processes import run


def test_a_write_that_fails_halfway_leaves_the_old_file(tmp_path):
    def pieces():
        yield b"new"
        raise KeyboardInterrupt

    (path := tmp_path / "game.json").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_whole(path, pieces())
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("game.json", "old")]


def test_a_link_and_a_pipe_stay_what_they_are(tmp_path):
    (link := tmp_path / "link").symlink_to(target := tmp_path / "target")
    write_whole(link, "text")
    assert link.is_symlink() and target.read_text() == "text"
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_whole(pipe, "text")
        assert pipe.is_fifo() and reader.read() == b"text"


def test_a_figure_is_not_written_into_a_pdf(tmp_path):
    (paper := tmp_path / "a.pdf").write_bytes(b"%PDF-")
    done = run(tmp_path, "play", "forest:k=1", "first-fit", "--svg", "a.pdf")
    assert done.returncode == 2 and "no .pdf file" in done.stderr
    assert paper.read_bytes() == b"%PDF-"


FIELD = {"adversaries": ["forest:k=1"], "algorithms": ["first-fit"], "repetitions": 2, "workers": 1}


@pytest.fixture(scope="module")
def played(tmp_path_factory):
    path = tmp_path_factory.mktemp("played") / "checkpoint.jsonl"
    return tournament(**FIELD, checkpoint=path), path.read_bytes()


def test_text_is_not_saved_as_a_pdf(played, tmp_path):
    with pytest.raises(InputError, match=r"no \.pdf file"):
        played[0].to_latex(tmp_path / "table.pdf")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "garble",
    [
        lambda own: b'{"name": "Ada"}\n{"name": "Ben"}',
        lambda own: b"[1]\n[2]",
        lambda own: b"\xff\xfe\n\x00",
        lambda own: own.replace(b'"sources": {}', b'"sources": 7'),
        lambda own: own + b"my notes",
        lambda own: own + own.splitlines(keepends=True)[-1],
        lambda own: own.replace(b'"optimum_lower": ', b'"optimum_lower": 9'),
        lambda own: own + b"[]\n" + own[-9:-1],
        lambda own: own.replace(b'"position": 0', b'"position": 99'),
        lambda own: own.replace(b'"moves"', b'"mooves"'),
        lambda own: own.replace(b'"moves": 1', b'"moves": "1"'),
        lambda own: own.replace(b'"finished"', b'"done"'),
    ],
    ids=range(12),
)
def test_a_file_that_is_no_whole_checkpoint_is_refused_unchanged(garble, played, tmp_path):
    (path := tmp_path / "mine.jsonl").write_bytes(before := garble(played[1]))
    with pytest.raises(InputError, match="It was not changed"):
        tournament(**FIELD, checkpoint=path)
    assert path.read_bytes() == before


def test_a_checkpoint_that_was_cut_after_its_header_goes_on(played, tmp_path):
    (path := tmp_path / "cut.jsonl").write_bytes(played[1].partition(b"\n")[0])
    assert len(tournament(**FIELD, checkpoint=path).games) == len(played[0].games)
    assert path.read_bytes().count(b"\n") == played[1].count(b"\n")
