"""How commands print and save."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic_core import to_json

from batchcolor.base.errors import InputError, counted
from batchcolor.formats.export import coloring_csv_of
from batchcolor.game.documents import Game
from batchcolor.game.record import Record
from batchcolor.game.transcript import transcript

# Control characters in a name or in a bot's reply would be commands to the terminal.
_CONTROLS = dict.fromkeys((*range(10), *range(11, 32), *range(127, 160)), "?")


def harmless(text: str) -> str:
    return text.translate(_CONTROLS)


def say(text: str = "") -> None:
    """Print to the real standard output, which `main` has taken away from everyone else."""
    assert sys.__stdout__ is not None
    encoding = sys.__stdout__.encoding
    write(harmless(text).encode(encoding, "replace") + b"\n")


def say_json(value: Any) -> None:
    write(to_json(value, fallback=str) + b"\n")


def write(data: bytes) -> None:
    assert sys.__stdout__ is not None
    try:
        sys.__stdout__.buffer.write(data)
        sys.__stdout__.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())


def complain(text: str) -> None:
    print(harmless(text), file=sys.stderr)


def check_writable(*paths: Path | None, inputs: Iterable[str | os.PathLike[str]]) -> None:
    """Called before the work, so that a mistyped name costs neither its result nor its input."""
    taken = {Path(file).expanduser(): "this command reads it" for file in inputs}
    for path in filter(None, paths):
        for other, reason in taken.items():
            if _same_file(path, other):
                raise InputError(f"cannot write {path}: {reason}; choose another name")
        taken[path] = "it is named for two outputs"
        if not path.parent.is_dir():
            raise InputError(f"cannot write {path}: there is no folder {path.parent}")
        if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise InputError(f"cannot write {path}: it is a folder, or is not writable")


def _same_file(path: Path, other: Path) -> bool:
    if path.exists() and other.exists():
        return path.is_file() and path.samefile(other)
    return path.resolve() == other.resolve()


def graph_size(vertices: int, edges: int) -> str:
    return f"{counted(vertices, 'vertex', 'vertices')}, {counted(edges, 'edge')}"


def describe(game: Game) -> str:
    """An ended game in a few lines."""
    assert game.adversary is not None and game.algorithm is not None
    lines = [f"{game.adversary.label} against {game.algorithm.label}, seed {game.seed}"]
    lines += [f"warning   {warning}" for warning in game.warnings]
    if failure := game.failure:
        where = f" in batch {failure.batch}" if failure.batch else ""
        lines.append(f"{game.status:9} {failure.kind}{where}: {failure.detail}")
        lines += [f"reply     {failure.reply}"] if failure.reply else []
    if result := game.result:
        optimum, ratio = result.optimum, result.ratio
        measure = "sum of colors" if game.rules.objective == "sum" else "largest color"
        best = (
            f"{optimum.lower} exactly" if optimum.exact else f"{optimum.lower} to {optimum.upper}"
        )
        score = f"{ratio.lower:.6g}" if optimum.exact else f"{ratio.lower:.6g} to {ratio.upper:.6g}"
        lines += [
            f"graph     {graph_size(result.vertices, result.edges)}, "
            + counted(result.batches, "batch", "batches"),
            f"cost      {result.cost} ({measure})",
            f"optimum   {best} ({optimum.method})",
            f"ratio     {score}",
        ]
        verdicts = {True: "holds", None: "undecided", False: "FALSE"}
        lines += [f"{verdicts[b.holds]:9} {b.player}: {b.claim}" for b in result.bounds]
    return "\n".join(lines)


def refutes_a_claim(game: Game) -> bool:
    return game.result is not None and any(bound.holds is False for bound in game.result.bounds)


def report(game: Game, as_json: bool) -> None:
    if as_json:
        say_json(game)
    else:
        say(describe(game))
    if refutes_a_claim(game):
        complain(
            "A CLAIMED BOUND IS FALSE: this game shows a bug or a discovery. Keep its transcript."
        )


def save_game(
    record: Record, transcript_file: Path | None, svg: Path | None, csv: Path | None = None
) -> None:
    if transcript_file:
        transcript_file.write_bytes(to_json(transcript(record)) + b"\n")
    if csv:
        csv.write_bytes(coloring_csv_of(record).encode())
    if svg:
        from batchcolor.drawing import figure_svg

        svg.write_bytes(figure_svg(record).encode())
