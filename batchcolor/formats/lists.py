"""What adjacency lists and lists of cliques share: rows in which every cell is a vertex."""

import re
from dataclasses import replace
from itertools import islice

from .delimited.table import Table
from .rows import Rows, whole_number

_LINE = re.compile(r"(?m)^[^\S\n]*+(?![#%]|//)(\S.*)")
_MARKED = re.compile(r"[^:,;\t]{1,200}:(?!//)[^:]*")
_CLOCK = re.compile(r"\d:\d\d")


def with_colons(text: str) -> str | None:
    """If the first lines are like `A: B C` or `A -> B C`, the text with a colon in each."""
    if "->" in text[:1000]:
        text = text.replace("->", ":")
    lines = [found[1] for found in islice(_LINE.finditer(text), 200)]
    lines = lines[1:] or lines  # The first may be a header or a count.
    is_marked = all(map(_MARKED.fullmatch, lines)) and not all(map(_CLOCK.search, lines))
    # Names such as GO:0001 have a colon too, but share what is before it.
    are_heads = len({line.partition(":")[0] for line in lines}) == len(lines)
    return text if is_marked and (are_heads or all(": " in line for line in lines)) else None


def listed(table: Table) -> Rows:
    """The rows, with a second and last cell such as "B, C" or [2 5] split into its vertices."""
    rows = table.rows
    if rows.widths.max() != 2:
        return rows
    heads, rests = rows.column(0), [cell.strip("[]{}()") for cell in rows.column(1)]
    joined = "\n".join(rests)
    if re.search("[,;|]", joined):
        separator = r"[,;|]" if re.search(r"[^\d\s,;|]", joined) else r"[,;|\s]"
    elif (table.delimiter == ":" and not any(" " in head for head in heads)) or (
        re.search(r"\d \d", joined) and not re.search(r"[^\d\s]", joined)
    ):
        separator = r"\s"
    else:
        return rows
    split = (
        [head, *filter(None, (part.strip(" '\"") for part in re.split(separator, rest)))]
        for head, rest in zip(heads, rests, strict=True)
    )
    return replace(Rows.of(split), lines=rows.lines)


def counts_the_rest(rows: Rows) -> bool:
    """Whether the first row is a few numbers, one of which is the number of the other rows."""
    first = " ".join(rows.row(0)).split()
    numbers = [whole_number(cell) for cell in first if not re.match(r"0\d", cell)]
    return len(numbers) == len(first) <= 3 and min(numbers) >= 0 and len(rows) - 1 in numbers[:2]
