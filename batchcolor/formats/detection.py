"""Tells a file's format: from its content where that can be done, and else from its name."""

import re
from itertools import islice
from pathlib import PurePosixPath

from ..base.errors import InputError
from .graph_files.graph6 import is_graph6
from .graph_files.networks import GML_OPENING
from .interval_files import SWF_OPENING
from .options import Format

_EXTENSIONS: dict[str, Format] = {
    "col": "dimacs",
    "clq": "dimacs",
    "dimacs": "dimacs",
    "g6": "graph6",
    "s6": "graph6",
    "graph6": "graph6",
    "mtx": "mtx",
    "graphml": "graphml",
    "gml": "gml",
    "bed": "bed",
    "bedgraph": "bed",
    "narrowpeak": "bed",
    "broadpeak": "bed",
    "edges": "edges",
    "edgelist": "edges",
    "el": "edges",
    "ncol": "edges",
    "graph": "metis",
    "metis": "metis",
    "adjlist": "adjacency",
    "stu": "cliques",
    "lgl": "lgl",
    "swf": "swf",
    "gexf": "gexf",
    "ics": "ics",
}
# Read as a table, each of these would give a wrong graph, or an error that explains nothing.
_UNSUPPORTED = {
    "Graphviz": r"(?m)^(?:strict )?(?:di)?graph\b[^\n{,;]{0,80}\s{0,9}\{\s",
    "vCard": r"(?i)\ABEGIN:VCARD",
    "UCINET DL": r"(?i)\ADL\s+N\s*=",
    "GDF": r"\Anodedef>",
    "TSPLIB": r"(?m)^(?:EDGE_DATA|NODE_COORD|EDGE_WEIGHT)_SECTION",
    "GFF, GTF or VCF": r"(?m)\A##(?:gff-version|fileformat=VCF)"
    r"|^(?:[^\t\n]++\t){3}\d++\t\d++\t\S++\t[-+.]\t[012.]\t",
    "timetabling competitions'": r"\A\[Exams:\d+\]",
    "Trivial Graph": r"\A(?:\d+(?: .*+)?\n)++#\n\d+ \d+",
}
_PROBLEM_LINE = re.compile(
    r"(?im)^[^\S\n]*+p[^\S\n]++(?:edges?|col|clq|band|cnf|wcnf|sp|tw|td|ds)[^\S\n]++-?\d"
    r"|\A(?:\s++|c\b.*+)*+p[ \t]++[a-z]++(?:[ \t]++\d++){2,3}[ \t]*+$"
)
_DIMACS_START = re.compile(r"(?:\s++|c\b.*+)*+(?:p[ \t]+(?:\w+[ \t]+)?\d+[ \t]+\d+\s+)?e[ \t]+\d")
_BED_ROW = re.compile(r"(?i)chr[\w.]+[ \t]+\d+[ \t]+\d+(?:\s|$)")
_FILLED_LINE = re.compile(r"(?m)^[^\S\n]*+(?![#%]|(?:track|browser) )(\S.*)")


def detect(text: str, filename: str) -> Format | None:
    """The format that a file's content declares, or its name. None leaves it to its rows."""
    head = text[: 2**20].lstrip()
    named = hinted(filename)
    if re.match(r"(?i)%+ ?MatrixMarket", head):
        return "mtx"
    if head.startswith((">>graph6<<", ">>sparse6<<")) or is_graph6(text):
        return "graph6"
    if re.match(r"(?i)<(?:[?!]|(?:\w+:)?graphml|html|gexf|svg)", head):
        return "gexf" if "<gexf" in head[:5000] else "graphml"
    if is_json(head):
        return None
    if re.search(r"(?im)\A.{0,9}BEGIN:VCALENDAR|^BEGIN:VEVENT *$", head):
        return "ics"
    if re.search(r"(?im)^ *\*vertices\s+\d", head):
        return "pajek"
    if GML_OPENING.match(head):
        return "gml"
    if _PROBLEM_LINE.search(head):
        return "dimacs"
    lines = [match[1] for match in islice(_FILLED_LINE.finditer(head), 50)]
    if _DIMACS_START.match(head) and all(re.match(r"[cpe]\b", line) for line in lines):
        return "dimacs"
    if head.startswith("version https://git-lfs"):
        raise InputError("this is a Git LFS pointer, not the file; fetch it with `git lfs pull`")
    if filename.lower().removesuffix(".gz").endswith(".crs"):
        raise InputError("a .crs file has only the size of each exam; give the .stu file")
    for name, pattern in _UNSUPPORTED.items():
        if re.search(pattern, head[:20_000]):
            raise InputError(f"the {name} format is not read; give CSV, BED or GraphML")
    if lines and (all(map(_BED_ROW.match, lines)) or re.match(r"(?:track|browser) \w+[= ]", head)):
        return None if named == "edges" else "bed"
    if SWF_OPENING.match(head) and (head.startswith(";") or named is None):
        return "swf"
    if named in ("edges", "metis", "adjacency", "cliques"):
        return None
    if named in ("bed", "lgl", "swf") or not lines:
        return named
    # The other formats would have been recognized, so the file is damaged or misnamed.
    return None if _is_table(lines, named) else named


def _is_table(lines: list[str], named: Format | None) -> bool:
    if named == "mtx":  # the banner is often left out
        return not re.fullmatch(r"(\d+)\s+\1\s+\d+\s*", lines[0])
    if named == "dimacs" and any(
        re.match(r"(?i)p\s+[a-z]+\s+\S+\s|e\s+\d+\s+\d", x) for x in lines
    ):
        return False
    return named is None or all(
        re.fullmatch(r"[^<\[\]]+", x) and re.search(r"\S[\s,;]+\S", x) for x in lines
    )


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*(?:\{\s*["}]|\[\s*[\[{\]])', text))


def hinted(filename: str) -> Format | None:
    return _EXTENSIONS.get(PurePosixPath(filename.lower().removesuffix(".gz")).suffix[1:])
