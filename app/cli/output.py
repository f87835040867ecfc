"""How commands print and save."""

import hashlib
import os
import sys
from itertools import chain
from pathlib import Path
from typing import Any

from pydantic_core import to_json

from batchcolor.base.errors import counted, harmless
from batchcolor.base.writing import write_whole
from batchcolor.game.documents import Bracket, Game
from batchcolor.game.record import Record
from batchcolor.game.transcript import transcript_chunks
from batchcolor.offline.api import Optimum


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


def checkpoint_file(identity: str, restart: bool) -> Path:
    """Where a command keeps its work on the task with this identity, in the user's data folder."""
    from ..settings import data_folder

    name = hashlib.sha256(identity.encode()).hexdigest()[:32]
    path = data_folder() / "checkpoints" / f"{name}.jsonl"
    path.parent.mkdir(parents=True, exist_ok=True)
    if restart:
        path.unlink(missing_ok=True)
    return path


def graph_size(vertices: int, edges: int) -> str:
    return f"{counted(vertices, 'vertex', 'vertices')}, {counted(edges, 'edge')}"


def optimum_line(optimum: Bracket | Optimum) -> str:
    best = f"{optimum.lower} exactly" if optimum.exact else f"{optimum.lower} to {optimum.upper}"
    return f"optimum   {best} ({optimum.method})"


def describe(game: Game) -> str:
    """An ended game in a few lines."""
    assert game.adversary is not None and game.algorithm is not None
    lines = [f"{game.adversary.label} against {game.algorithm.label}, seed {game.seed}"]
    lines += [f"read      {game.reading}"] if game.reading else []
    lines += [f"warning   {warning}" for warning in game.warnings]
    if failure := game.failure:
        where = f" in batch {failure.batch}" if failure.batch else ""
        lines.append(f"{game.status:9} {failure.kind}{where}: {failure.detail}")
        lines += [f"reply     {failure.reply}"] if failure.reply else []
    if result := game.result:
        optimum, ratio = result.optimum, result.ratio
        measure = "sum of colors" if game.rules.objective == "sum" else "largest color"
        score = f"{ratio.lower:.6g}" if optimum.exact else f"{ratio.lower:.6g} to {ratio.upper:.6g}"
        lines += [
            f"graph     {graph_size(result.vertices, result.edges)}, "
            + counted(result.batches, "batch", "batches"),
            f"cost      {result.cost} ({measure})",
            optimum_line(optimum),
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
        write_whole(transcript_file, chain(transcript_chunks(record), [b"\n"]))
    if csv:
        from batchcolor.formats.export import coloring_csv_of

        write_whole(csv, coloring_csv_of(record))
    if svg:
        from batchcolor.drawing import figure_svg

        write_whole(svg, figure_svg(record))
