"""What a server has its workers compute, other than games."""

from pydantic_core import to_json

from batchcolor.base.limits import Limits
from batchcolor.drawing import Panel, figure_svg
from batchcolor.engine.scoring import Problem
from batchcolor.formats import Dataset, ReadOptions, read
from batchcolor.formats.export import coloring_csv_of
from batchcolor.formats.uploads import Upload
from batchcolor.game.record import Record
from batchcolor.game.rules import Objective
from batchcolor.game.transcript import transcript
from batchcolor.offline.api import described
from batchcolor.offline.solution import Solution
from batchcolor.workers.journal import Journal


def read_upload(
    journal: Journal, data: bytes, filename: str, options: ReadOptions, limits: Limits
) -> tuple[bytes, Upload]:
    """The packed dataset, and its description without an id."""
    dataset = read(data, filename, options, limits)
    graph = dataset.graph
    return dataset.pack(), Upload(
        id="",
        vertices=graph.size,
        edges=graph.edge_count,
        intervals=graph.intervals is not None,
        warnings=dataset.warnings,
    )


def transcript_json(journal: Journal, record: Record) -> bytes:
    return to_json(transcript(record))


def coloring_csv(journal: Journal, record: Record) -> str:
    return coloring_csv_of(record)


def figure(journal: Journal, record: Record, panel: Panel | None) -> str:
    return figure_svg(record, panel)


def problem_key(journal: Journal, packed: bytes, objective: Objective) -> str:
    return Problem(Dataset.unpack(packed).graph, objective).key


def optimum_json(
    journal: Journal, packed: bytes, objective: Objective, known: Solution | None, seconds: float
) -> tuple[bytes, Solution]:
    dataset = Dataset.unpack(packed)
    solution = known or Problem(dataset.graph, objective).solve(seconds=seconds)
    return to_json(described(dataset, solution)), solution
