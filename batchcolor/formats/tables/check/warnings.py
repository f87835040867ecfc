"""What a reading owns up to: columns that it leaves out, and rows that may not belong."""

import re
from collections.abc import Iterator

from ....base.errors import brief
from ...advice import spelled
from ...building import warned
from ...cells.kinds import MOMENTS
from ...dataset import Dataset
from ...rows import whole_number
from .. import headings
from ..propose.lists import list_advice
from ..propose.times import arrival_columns, name_columns, used_columns
from ..read.intervals import are_repeats, booked_rows
from ..table import Table, key
from .vetoes import Case

_CALLED_OFF = re.compile(r"(?i)cancel|no.?show|storn|abgesagt|annul|declined|rejected|void|deleted")


def annotated(dataset: Dataset, case: Case) -> Dataset:
    if case.options.format != "intervals":
        return warned(dataset, *_of_edges(case)) if case.has_ends else dataset
    table, options = booked_rows(case.table, case.ends, case.options), case.options
    used = used_columns(table, options) | set(table.named("closed"))
    applied, written = used_columns(table, options.having(name_column=None)), dataset.source.written
    # Names that repeat can still label a figure.
    labels = name_columns(table, options) + table.named(*headings.HOLDER)
    labels = [at for at in labels if table.kinds[at] == "text" and at not in used]
    if options.name_column is None and labels:
        written, used = written | {"label": table.rows.column(labels[0])}, used | {labels[0]}
    chosen = {table.find(re.split("!?=", test)[0], "where") for test in options.where or ()}
    spare = [at for at in table.filled() if at not in used | chosen]
    warnings = [
        *_of_rows(table, [at for at in table.filled() if at not in applied]),
        *_of_repeats(table, case),
    ]
    if options.fill_down != case.given.fill_down:
        warnings.append(f"took a blank {options.fill_down} for the one above it")
    kind = dataset.source.axis and dataset.source.axis.kind
    if kind in ("time", "week") and (
        varied := [table.label(at) for at in spare if table.varies(at)]
    ):
        warnings.append(
            f"the times have no dates, so all rows lie in one {'day' if kind == 'time' else kind}; "
            f"not applied: column {', '.join(varied[:5])}. Rows that differ in a group_column "
            "never meet"
        )
    return warned(dataset, *warnings).described(
        reading=f"{dataset.source.reading}{table.unused(used | chosen)}",
        written=written,
        spare_columns=arrival_columns(table, used),
    )


def _of_rows(table: Table, spare: list[int]) -> Iterator[str]:
    """Every row takes one color, even if it is cancelled, is free, or asks for several rooms."""
    rows = table.rows
    for at in spare:
        name, label, cells = key(table.heading(at)), table.label(at), set(rows.column(at))
        odd, what = set[str](), "cancelled"
        if name in headings.QUANTITY:
            odd, what = {cell for cell in cells if whole_number(cell) > 1}, "more than 1"
        elif name in ("transp", "showas", "showtimeas", "availability"):
            odd, what = {cell for cell in cells if cell.lower() in ("transparent", "free")}, "free"
        elif re.fullmatch(
            r"(?:is|date)?(?:cancel+(?:ed|ation)?|storniert)(?:at|on|date|time)?", name
        ):
            odd = set(filter(headings.says_yes, cells))
        elif name.endswith(("status", "state", "type")):
            odd = set(filter(_CALLED_OFF.match, cells))
        elif name in ("subject", "title"):
            odd = {cell for cell in cells if ":" in cell and _CALLED_OFF.match(cell)}
        if not odd:
            continue
        tests = [f"{label}!={cell}" for cell in sorted({re.sub(":.+", ":*", cell) for cell in odd})]
        if is_dated := table.kinds[at] in MOMENTS:
            tests = [f"{label}={cell}" for cell in sorted(cells - odd) or [""]]
        remedy = f"{spelled({'where': tests[:9]})}{' and so on' * (len(tests) > 9)} leaves them out"
        remedy += f", and cancelled_column={label} frees each room at that time" * is_dated
        remedy = "write one row for each room" if what == "more than 1" else remedy
        which = rows.counted(rows.convert(at, odd.__contains__))
        yield f"column {label} says {what} in {which}; each still takes one color: {remedy}"


def _of_repeats(table: Table, case: Case) -> Iterator[str]:
    """Two rows with the same ends may well be two bookings, unless they have one id too."""
    ids = [at for at in table.filled() if headings.is_own_id(table.heading(at))]
    for at in ids if case.options.unique_column is None else ():
        repeats = are_repeats(table.rows, at, case.ends)
        if repeats.any() and 3 * len(set(table.rows.column(at))) >= len(table.rows):
            label, which = table.label(at), table.rows.counted(repeats)
            yield (
                f"the same {label} and ends come again in {which}; each still takes one color: "
                f"unique_column={label} leaves them out"
            )
            return


def _of_edges(case: Case) -> Iterator[str]:
    table, rows, (first, second) = case.table, case.table.rows, case.ends.pair
    is_ragged = not table.headings and 2 < rows.widths.max() > rows.widths.min()
    if case.given.columns is not None and is_ragged and list_advice(table):
        yield (
            f"rows have up to {rows.widths.max()} cells, and all but two are left out; "
            "if they are vertices too, this is not the file's graph"
        )
    if case.given.columns is None and table.kinds[second] == "text":
        firsts, seconds = set(rows.column(first)), rows.column(second)
        known = firsts | set(seconds)
        for cell in (cell for cell in seconds if re.search("[,;|]", cell) and cell not in firsts):
            if any(part.strip() in known for part in re.split("[,;|]", cell)):
                line = rows.lines[seconds.index(cell)]
                yield f"line {line}: {brief(cell)} is taken as one vertex, not a list"
                return
