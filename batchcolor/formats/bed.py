"""BED: a chromosome, a start, an end and maybe a name, in that order."""

import re

from ..base.errors import InputError
from ..base.limits import Limits
from .dataset import Dataset
from .delimited.delimiters import split_table
from .delimited.ends import Ends
from .delimited.interval_list import read_intervals
from .delimited.table import Table
from .options import ReadOptions
from .rows import whole_number


def may_be_bed(table: Table) -> bool:
    """Chromosomes that are called 1 and 2 are far smaller numbers than the places on them."""
    names, starts = (table.rows[:200].convert(at, whole_number, int) for at in (0, 1))
    return table.delimiter == "\t" and bool(0 < 10 * names.max() < starts.mean())


def read_bed(text: str, options: ReadOptions, limits: Limits) -> Dataset:
    text = re.sub(r"(?m)^(?:track|browser)[ \t]+[a-zA-Z].*", "", text)
    delimiter = options.delimiter or ("tab" if re.search(r"\t\d+\t\d", text) else None)
    # Quotes mean nothing in BED, but a spreadsheet may have put them around every cell.
    whole = split_table(text.replace('"', ""), delimiter, limits)
    rows, header = whole.rows, options.header
    if header is None:
        header = rows.widths[0] > 2 and not any(map(str.isdigit, "".join(rows.row(0)[1:3])))
    own = rows.row(0) if header else []
    rows = rows[1:] if header else rows
    if not len(rows):
        raise InputError("the file has no rows of data")
    positions = (rows.convert(at, whole_number, int) for at in (1, 2))
    rows.refuse((next(positions) < 0) | (next(positions) < 0), "is not BED: CHROMOSOME START END")
    table = Table(rows, "\t", whole.comments, ["chrom", "start", "end", "name", *own[4:]])
    return read_intervals(table, Ends((1,), (2,)), options, limits)
