import csv
import gzip
import io
import json
import random
from datetime import UTC, datetime

import networkx as nx
import pytest
from scipy.io import mmwrite

from batchcolor import InputError, LimitError, optimum
from batchcolor.base.limits import Limits
from batchcolor.formats import Dataset, ReadOptions, coloring_csv, read
from tests.support.corpus import corpus
from tests.support.processes import ROOT

#: A triangle with a tail, and a vertex on its own.
GRAPH = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3)])
GRAPH.add_node(4)


def written(writer, graph=GRAPH):
    writer(graph, file := io.BytesIO())
    return file.getvalue()


GRAPHS = {
    "g.col": b"c a comment\np edge 5 4\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n",
    "g.col.b": b"11\np edge 5 4\n\x00\x80\xc0\x20\x00",
    "g.g6": nx.to_graph6_bytes(GRAPH),
    "g.s6": nx.to_sparse6_bytes(GRAPH),
    "g.mtx": written(lambda graph, file: mmwrite(file, nx.to_scipy_sparse_array(graph))),
    "g.graphml": written(nx.write_graphml),
    "g.gml": written(nx.write_gml),
    "g.gexf": written(nx.write_gexf),
    "g.net": written(nx.write_pajek),
    "g.multi": written(nx.write_multiline_adjlist),
    "g.gr": b"p tww 5 4\n1 2\n1 3\n2 3\n3 4\n",
    "out.g": b"% sym dynamic\n1 2 +1 1\n1 3 +1 1\n5 4 -1 3\n4 5 +1 2\n2 3 +1 4\n3 4 +1 5\n",
    "g.csv": b"source,target,weight\nann,bo,1\nann,cy,2.5\nbo,cy,1\ncy,di,3\ned\n",
    "g.txt": b"# friends\n0 1\n0 2\n1 2\n2 3\n4 4\n",
    "g.graph": b"5 4\n2 3\n1 3\n1 2 4\n3\n\n",
    "g.adjlist": b"0 1 2\n1 2\n2 3\n3\n4\n",
    "g.tsv": b"0\t1\t1\t0\t0\n1\t0\t1\t0\t0\n1\t1\t0\t1\t0\n0\t0\t1\t0\t0\n0\t0\t0\t0\t0\n",
    "g.json": json.dumps(
        {
            "nodes": [{"id": v} for v in GRAPH],
            "links": [{"source": u, "target": v} for u, v in GRAPH.edges],
        }
    ).encode(),
}
BOOKINGS = (
    "name,start,end\nZoë,2026-03-14 09:00,2026-03-14 10:30\nbo,2026-03-14 10:00,2026-03-14 11:00\n"
)
BOOKINGS += "cy,2026-03-14 11:00,2026-03-15 01:00\n"


def edges_in(data, name="", **options):
    return read(
        data if isinstance(data, bytes) else data.encode(), name, ReadOptions(**options)
    ).graph.edges.tolist()


@pytest.mark.parametrize("name", GRAPHS)
def test_every_format_gives_the_graph_with_its_isolated_vertex(name):
    for data, filename in (
        (GRAPHS[name], name),
        (gzip.compress(GRAPHS[name]), f"{name}.gz"),
        (GRAPHS[name], ""),
    ):
        dataset = Dataset.unpack(read(data, filename).pack())
        assert (dataset.graph.size, dataset.graph.edges.tolist()) == (
            5,
            [[0, 1], [0, 2], [1, 2], [2, 3]],
        )


def test_pajek_keeps_equal_labels_apart_and_reads_every_section():
    text = '*Vertices 5\n1 "a b" 0.1 0.2\n2 c\n3 c\n*Arcs\n1 2 7\n*Edges\n2 3\n*Edgeslist\n4 1 2\n'
    found = read(text.encode(), "")
    assert (found.names, found.graph.edges.tolist()) == (
        [1, 2, 3, 4, 5],
        [[0, 1], [1, 2], [0, 3], [1, 3]],
    )
    assert edges_in("*vertices 3 1\n*matrix\n0 2.5\n") == [[0, 2]]
    with pytest.raises(InputError, match="vertex 9 is not among the 5"):
        edges_in(text + "4 9\n")


@pytest.mark.parametrize(
    "data",
    [
        BOOKINGS.encode("utf-8-sig"),
        BOOKINGS.encode("utf-16"),
        BOOKINGS.encode("cp1252"),
        BOOKINGS.replace("\n", "\r\n").replace(",", ";").encode(),
        (
            "Room bookings, March\n\n"
            + BOOKINGS.replace("name,start,end", "Name,START,End").replace("\nbo", "\n,,\nbo")
        ).encode(),
        BOOKINGS.replace("2026-03-14", "14.03.2026").replace("2026-03-15", "15.03.2026").encode(),
        BOOKINGS.replace("2026-03-14", "3/14/26").replace("2026-03-15", "3/15/26").encode(),
        BOOKINGS.replace("2026-03-14", "14 Mar 2026").replace("2026-03-15", "15 Mar 2026").encode(),
        "name;start;end\nZoë;9;10,5\nbo;10;11\ncy;11;25\n".encode(),
    ],
    ids=range(9),
)
def test_a_table_as_people_save_it_reads_like_the_clean_one(data):
    dataset = read(data, "bookings.csv")
    assert (dataset.names, dataset.graph.edges.tolist()) == (["Zoë", "bo", "cy"], [[0, 1]])


@pytest.mark.parametrize(
    ("text", "option", "value", "edges"),
    [
        (
            "start,end\n03/04/2026,05/04/2026\n04/04/2026,04/05/2026\n",
            "date_order",
            "dmy",
            [[0, 1]],
        ),
        ("start,end\n22:00,02:00\n23:00,23:30\n", "overnight", True, [[0, 1]]),
        ("a,b,c\n1.5,2.5,9.5\n3.5,4.5,5.5\n", "columns", "a,c", [[0, 1]]),
        ("10,25\n20,35\n40,55\n", "format", "intervals", [[0, 1]]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(text, option, value, edges):
    with pytest.raises(InputError, match=f"{option}="):
        edges_in(text, "table.csv")
    assert edges_in(text, "table.csv", **{option: value}) == edges


def test_intervals_are_half_open_and_chromosomes_do_not_meet():
    touching = "start,end\n0,1\n1,2\n"
    assert (edges_in(touching), edges_in(touching, closed="both")) == ([], [[0, 1]])
    assert edges_in("chr1\t0\t10\nchr2\t0\t10\nchr1\t9\t12\n", "genes.bed") == [[0, 2]]
    assert edges_in(
        f"start,end\n{2**60},{2**60 + 2}\n{2**60 + 1},{2**60 + 3}\n{2**60 + 3},{2**60 + 4}\n"
    ) == [[0, 1]]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("p edge 2 2\ne 1 1\ne 1 2\n", "loop"),
        ("p edge 3 7\ne 1 2\n", "7"),
        ("start,end\n1,1\n0,2\n", "zero-length"),
    ],
)
def test_what_is_dropped_or_disagrees_gives_a_warning(text, warning):
    assert warning in " ".join(read(text.encode(), "").warnings)


@pytest.mark.parametrize(
    "text",
    [
        "p edge 3 2\ne 1 2\ne 1 9\n",
        "p edge 3 2\ne 1 2\ne 1 x\n",
        "start,end\n1,2\n5,3\n",
        "start,end\n\n#DIV/0!,2\n1,3\n2,4\n",
    ],
)
def test_a_bad_line_is_named_by_its_number(text):
    with pytest.raises(InputError, match="line 3"):
        edges_in(text)


@pytest.mark.parametrize(
    "data",
    [
        b"p edge 99999999999 1\n",
        b"%%MatrixMarket matrix coordinate pattern symmetric\n999999999 999999999 1\n2 1\n",
        b":~~~~~~~~\n",
        gzip.compress(bytes(40 * 2**20), 9),
    ],
    ids=["dimacs", "mtx", "sparse6", "gzip"],
)
def test_a_huge_declared_size_or_a_bomb_is_refused(data):
    with pytest.raises(LimitError):
        read(data, "huge.s6" if data.startswith(b":") else "")


def test_a_row_with_a_space_among_rows_with_tabs_is_an_edge():
    text = "".join(f"{v}\t{v + 1}\n" for v in range(500)) + "0 2\n"
    assert len(edges_in(text, "graph.edges")) == 501


def test_xml_entities_are_refused():
    with pytest.raises(InputError):
        read(
            b'<!DOCTYPE g [<!ENTITY a "b">]><graphml><graph><node id="&a;"/></graph></graphml>',
            "g.graphml",
        )


def test_an_upload_stored_with_its_source_opens():
    stored = Dataset.unpack((ROOT / "tests" / "fixtures" / "upload-1-with-source.bin").read_bytes())
    assert (stored.source.filename, stored.batches.of.tolist()) == ("stays.csv", [1, 0])
    assert stored.source.written["end"] == ["06.05.2026", "05.05.2026"]
    assert stored.source.axis.points == [(1, datetime(2026, 5, 5, tzinfo=UTC).timestamp())]


def test_a_name_never_becomes_a_formula():
    assert coloring_csv(["=1+1", -3], color=[1, 2]).split() == ["vertex,color", "'=1+1,1", "-3,2"]


@pytest.mark.parametrize("name", [*GRAPHS, "bookings.csv", "genes.bed"])
def test_a_damaged_file_reads_or_is_refused_and_nothing_else(name):
    sample = GRAPHS.get(name) or (
        BOOKINGS.encode() if "csv" in name else b"chr1\t0\t10\ta\nchr1\t9\t12\tb\n"
    )
    rng, limits, refused = random.Random(name), Limits(vertices=10_000), 0
    scraps = [
        b"",
        b"\n",
        b",",
        b" ",
        b'"',
        b"-",
        b"0",
        b"9" * 25,
        b"1e999",
        b"nan",
        b"\x00",
        b"\xff",
        b"<",
        b"[",
        "٣²".encode(),
    ]
    for _ in range(30 if name == "g.tsv" else 120):
        data = bytearray(sample)
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.randrange(6)] = rng.choice(
                [*scraps, sample[rng.randrange(len(sample)) :][:12]]
            )
        try:
            graph = read(bytes(data), name, limits=limits).graph
        except InputError:
            refused += 1
        else:
            assert all(0 <= u < v < graph.size for u, v in graph.edges.tolist())
    assert refused


@pytest.mark.parametrize(
    ("name", "expected", "warning"),
    [
        ("CA-GrQc.txt", {"vertices": 5242, "edges": 14_484, "lower": 44, "upper": 44}, "12"),
        ("bcsstk01.mtx", {"vertices": 48, "edges": 176}, ""),
        ("sr251256.g6", {"vertices": 25, "edges": 150}, "15"),
        ("quakers-network.graphml", {"vertices": 96, "edges": 162}, ""),
        ("taxis.csv", {"vertices": 6433, "lower": 14, "upper": 14}, "6 zero-length"),
        ("knownGene.hg18.chr21.bed", {"vertices": 828, "lower": 23, "upper": 23}, ""),
        ("GEOM20.col", {"vertices": 20, "edges": 20}, "weights"),
        ("C125.9.clq", {"vertices": 125, "edges": 6963}, ""),
        ("qwhdec.order5.holes10.1.col", {"vertices": 25, "edges": 100}, "'f' lines"),
        ("myciel5.col.b", {"vertices": 47, "edges": 236}, ""),
    ],
)
@pytest.mark.corpus
def test_public_files_read_as_published(name, expected, warning):
    found = optimum(corpus() / "formats" / name, time_limit=0)
    assert dict(found).items() >= expected.items() and warning in " ".join(found.warnings)


@pytest.mark.parametrize(
    "name", ["x;=1+1;", 'x;"=1+1";', "x\t@SUM(1)", "x\n-1+1", "a,b; +1", ";;=A1"]
)
@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_name_stays_text_wherever_a_spreadsheet_splits_its_row(name, delimiter):
    text = io.StringIO(coloring_csv([name], color=[1], label=[name]), newline="")
    cells = [cell.strip('" ') for row in csv.reader(text, delimiter=delimiter) for cell in row]
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)
