"""Reads a table in three steps: propose, read, check.

`propose` gives complete sets of options. `read` applies one, and guesses nothing. `check` vetoes
those that would mislead, and warns of what the survivor leaves out. A step that cannot go on
raises `Unsettled` with the options that would let it; advice.py then takes each of those through
all three steps, and lists the ones that come out.
"""

from collections.abc import Callable

from ...base.errors import InputError
from ...base.limits import Limits
from ..advice import Advice, Unsettled
from ..building import read_as
from ..dataset import Dataset
from ..graph_files.lists import read_metis, read_multiline
from ..options import Format, ReadOptions, applied_by, refuse_others
from .check.vetoes import refuse_doubts, veto
from .check.warnings import annotated
from .proposal import Proposal
from .propose.columns import nearest_shape
from .propose.layouts import propose
from .read.cutting import cut
from .read.edges import read_edges
from .read.intervals import read_intervals, read_roster
from .read.lists import read_adjacency, read_cliques
from .read.matrix import read_matrix
from .table import Table

_READERS: dict[Format | None, Callable[[Table, ReadOptions, Limits], Dataset]] = {
    "intervals": read_intervals,
    "roster": read_roster,
    "edges": read_edges,
    "bipartite": read_edges,
    "adjacency": read_adjacency,
    "cliques": read_cliques,
    "matrix": read_matrix,
    "metis": lambda table, *rest: read_as(read_metis(table.text, *rest), "METIS"),
    "multiline-adjacency": lambda table, *rest: read_multiline(table.text, *rest),
}


def read_table(
    source: str | Table, given: ReadOptions, limits: Limits, hint: Format | None = None
) -> Dataset:
    """From text, or from all the rows of a sheet. `hint` is what the file's name suggests."""
    if given.format not in (None, *_READERS) or given.format in ("metis", "multiline-adjacency"):
        raise InputError(f"these are rows of cells, which cannot have the format {given.format}")
    proposal = _survivor(propose(source, hint, given, limits))
    options = proposal.options
    try:
        if proposal.question:
            proposal.question.example = nearest_shape(proposal.whole)
            raise proposal.question
        refuse_others(given, options.format)
        refuse_doubts(proposal)  # They need only the cells, and explain more than a bad cell would.
        dataset = _READERS[options.format](cut(proposal.whole, options), options, limits)
    except Unsettled as error:
        error.advice = (*proposal.others, *error.advice)
        raise
    return annotated(dataset, proposal).described(options=options.given())


def _survivor(proposals: list[Proposal]) -> Proposal:
    survivors = [proposal for proposal in proposals if veto(proposal) is None]
    if not survivors:
        refusal = Unsettled(f"{veto(proposals[0])}; if that is right, name the columns")
        refusal.example = nearest_shape(proposals[0].whole)
        raise refusal
    if len(survivors) > 1:
        raise Unsettled("more than one pair of columns could be meant", *map(_choice, survivors))
    return survivors[0]


def _choice(proposal: Proposal) -> Advice:
    """What a user would add to choose it. Bare numbers also need to be called intervals."""
    is_open = proposal.question and {"format": "intervals"} in proposal.question.advice
    return {"columns": proposal.options.columns} | ({"format": "intervals"} if is_open else {})


def read_as_intervals(table: Table, given: ReadOptions, limits: Limits, kind: Format) -> Dataset:
    """For the formats that make a table of their own, whose columns 2 and 3 are the ends."""
    own = {"format": "intervals", "columns": "2,3", "repeat_until": None, "skip_incomplete": False}
    dataset = read_table(table, given.having(**own), limits)
    options = {name: v for name, v in dataset.source.options.items() if name in applied_by(kind)}
    return dataset.described(options=options | given.having(format=kind).given())
