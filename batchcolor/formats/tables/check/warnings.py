"""What a reading owns up to: columns that it leaves out, and rows that may not belong."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from ....base.errors import brief
from ...advice import spelled
from ...building import warned
from ...cells.kinds import MOMENTS, Kind, whole_value
from ...dataset import Dataset
from ...options import ReadOptions
from ...rows import whole_number
from .. import headings
from ..proposal import Proposal
from ..propose.lists import list_advice
from ..propose.times import arrival_columns, name_columns
from ..read.intervals import are_repeats, booked_rows
from ..table import Table, key
from .ends import doubtful_ends

_CANCELLATION = re.compile(
    r"(?:cancel+(?:ed|ation)?|cxl|storn(?:o|iert|ierung)|deleted|voided|noshow)"
    r"(?:at|on|by|am|date|datetime|datum|time|timestamp|ts|utc|flag|reason)?$"
)
_SAID_CANCELLED = re.compile(r"(?i)\W*(?:cancel+(?:ed|ad[oa])|storniert|abgesagt|annulée?)\b")
_CALLED_OFF = re.compile(
    r"(?i)canc|cxl|no.?show|storn|abgesagt|ann?ul|declin|reject|denied|void|delet|expired|refunded"
    r"|dropped|withdr|wait.?list|[ie]nquiry|postponed|rescheduled|(?:x|xx|cx|ns)$"
)
#: As in Guest cancelled, and not in Not cancelled.
_CALLED_OFF_BY = re.compile(r"(?i)(?!no[nt]).*[\W_]cancel+ed")
_REPEATS = re.compile(r"(?i)(?:bi.?)?weekly|daily|monthly|yearly|every |(?:rrule:)?freq=")
_LATER_DAY = re.compile(r"days?(?:offset|change|diff)|nextday|plusdays?")


#: For the rows that `where` should not leave out.
_REMEDIES = {
    "more than 1": "write one row for each room",
    "repeating": "write one row for each time",
    "another day": "write each end with its date",
}


def annotated(dataset: Dataset, proposal: Proposal) -> Dataset:
    dataset = warned(dataset, *proposal.warnings)
    if proposal.options.format == "cliques":
        return warned(dataset, *_of_enrolments(proposal))
    if proposal.options.format != "intervals":
        return warned(dataset, *_of_edges(proposal)) if proposal.has_ends else dataset
    options, written = proposal.options, dataset.source.written
    table = booked_rows(proposal.table, proposal.ends, options)
    chosen = {table.find(re.split("!?=", test)[0], "where") for test in options.where or ()}
    used = proposal.used() | chosen
    # Names that repeat can still label a figure.
    labels = name_columns(proposal) + table.named(*headings.HOLDER)
    labels = [at for at in labels if table.kinds[at] == "text" and at not in used]
    if options.name_column is None and labels:
        written, used = written | {"label": table.rows.column(labels[0])}, used | {labels[0]}
    spare = [at for at in table.filled() if at not in used]
    warnings = [*_of_rows(table, options), *_of_repeats(table, proposal)]
    warnings += doubtful_ends(dataset, replace(proposal, table=table), spare)
    kind = dataset.source.axis and dataset.source.axis.kind
    varied = [table.label(at) for at in spare if table.varies(at)]
    if kind in ("time", "week") and varied:
        warnings.append(
            f"the times have no dates, so all rows lie in one {'day' if kind == 'time' else kind}; "
            f"not applied: column {', '.join(varied[:5])}. Rows that differ in a group_column "
            "never meet"
        )
    return warned(dataset, *warnings).described(
        reading=f"{dataset.source.reading}{table.unused(used)}",
        written=written,
        spare_columns=arrival_columns(replace(proposal, table=table)),
    )


def _of_rows(table: Table, options: ReadOptions) -> Iterator[str]:
    """Every row takes one color, even if it is cancelled, is free, or asks for several rooms."""
    rows = table.rows
    applied = table.find_all(options.cancelled_column, "") if options.cancelled_column else ()
    for at in (at for at in table.filled() if at not in applied):
        name, label, cells = key(table.heading(at)), table.label(at), set(rows.column(at))
        what, test = _odd_cells(name, table.kinds[at])
        if not (odd := set(filter(test, cells))):
            continue
        # Of Canceled: Yoga and Canceled: Chess, only the beginning counts.
        tests = [f"{label}!={cell}" for cell in sorted({re.sub(":.+", ":*", cell) for cell in odd})]
        remedy = f"{spelled({'where': tests[:9]})}{' and so on' * (len(tests) > 9)} leaves them out"
        if table.kinds[at] in MOMENTS:
            kept = spelled({"where": [f"{label}={cell}" for cell in sorted(cells - odd) or [""]]})
            remedy = f"{kept} leaves them out, and cancelled_column={label} frees each room then"
        elif len(tests) > 1 and cells - odd == {""}:
            remedy = f"where={label}= leaves them out"
        which = rows.counted(rows.convert(at, odd.__contains__))
        remedy = _REMEDIES.get(what, remedy)
        yield f"column {label} says {what} in {which}; each still takes one color: {remedy}"


def _odd_cells(name: str, kind: Kind) -> tuple[str, Callable[[str], object]]:
    """What a column of this name may say against a row, and a test for the cells that say it."""
    if name in headings.QUANTITY:
        return "more than 1", lambda cell: whole_number(cell) > 1
    if name in ("transp", "showas", "showtimeas", "availability"):
        return "free", lambda cell: cell.lower() in ("transparent", "free")
    if name in ("active", "isactive", "confirmed", "isconfirmed"):
        return "no", lambda cell: cell and not headings.says_yes(cell)
    if re.match("recurr|repeat|frequency", name) and kind == "text":
        return "repeating", _REPEATS.match
    if _LATER_DAY.search(name):
        return "another day", headings.says_yes
    if _CANCELLATION.search(name) and not name.startswith(("free", "not", "non")):
        return "cancelled", headings.says_yes
    if headings.is_status(name) or name.endswith("type"):
        return "cancelled", _is_called_off
    return "cancelled", lambda cell: kind == "text" and _SAID_CANCELLED.match(cell)


def _is_called_off(status: str) -> bool:
    return bool(_CALLED_OFF.match(status) or _CALLED_OFF_BY.match(status[:100]))


def _of_enrolments(proposal: Proposal) -> Iterator[str]:
    table = proposal.table
    for at in table.headed(headings.is_status):
        if (dropped := table.rows.convert(at, _is_called_off)).any():
            label, cell = table.label(at), table.rows[dropped].column(at)[0]
            yield (
                f"column {label} says cancelled in {table.rows.counted(dropped)}; each still "
                f"counts: where={label}!={cell} leaves out such rows"
            )


def _of_repeats(table: Table, proposal: Proposal) -> Iterator[str]:
    """Two rows with the same ends may well be two bookings, unless they have one id too."""
    ids = [at for at in table.filled() if headings.is_own_id(table.heading(at))]
    ids += table.named(*headings.HOLDER)
    for at in ids if proposal.options.unique_column is None else ():
        repeats = are_repeats(table.rows, at, proposal.ends)
        if repeats.any() and 3 * len(set(table.rows.column(at))) >= len(table.rows):
            label, which = table.label(at), table.rows.counted(repeats)
            yield (
                f"the same {label} and ends come again in {which}; each still takes one color: "
                f"unique_column={label} leaves them out"
            )
            return


def _of_edges(proposal: Proposal) -> Iterator[str]:
    table, rows, (first, second) = proposal.table, proposal.table.rows, proposal.ends.pair
    is_ragged = not table.headings and 2 < rows.widths.max() > rows.widths.min()
    if proposal.given.columns is not None and is_ragged and list_advice(table):
        yield (
            f"rows have up to {rows.widths.max()} cells, and all but two are left out; "
            "if they are vertices too, this is not the file's graph"
        )
    for at in set(table.named("weight", "value", "count", "conflict")) - {first, second}:
        if (zeros := rows.convert(at, lambda cell: whole_value(cell) == 0)).any():
            yield (
                f"column {table.label(at)} says 0 in {rows.counted(zeros)}; each is still an "
                f"edge: where={table.label(at)}!=0 leaves them out"
            )
    if proposal.given.columns is None and table.kinds[second] == "text":
        firsts, seconds = set(rows.column(first)), rows.column(second)
        known = firsts | set(seconds)
        for cell in (cell for cell in seconds if re.search("[,;|]", cell) and cell not in firsts):
            if any(part.strip() in known for part in re.split("[,;|]", cell)):
                line = rows.lines[seconds.index(cell)]
                yield f"line {line}: {brief(cell)} is taken as one vertex, not a list"
                return
