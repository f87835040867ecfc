"""A guess accounts for the whole file, and advice has been tried."""

import itertools
import random
import re

import networkx as nx
import pytest

from batchcolor import InputError, LimitError
from batchcolor.base.limits import Limits
from batchcolor.formats import ReadOptions, read


def dataset(text, name="", limits=None, **options):
    return read(text.encode(), name, ReadOptions(**options), limits)


def size(text, name="", **options):
    graph = dataset(text, name, **options).graph
    return graph.size, graph.edge_count


def advised(text, name=""):
    """Each set of options that the refusal offers."""
    with pytest.raises(InputError) as refusal:
        dataset(text, name)
    offers = re.findall(r"(?:; give|\) or) (\w+=.*?) \(\d", str(refusal.value))
    return [dict(part.split("=", 1) for part in offer.split(" with ")) for offer in offers]


def lines(rows, between=" "):
    return "".join(between.join(map(str, row)) + "\n" for row in rows)


def matrix(graph):
    return [[int(graph.has_edge(u, v)) for v in graph] for u in graph]


WRITERS = {
    "metis": lambda g: lines([(len(g), g.size()), *(g[v] for v in g)]),
    "weighted metis": lambda g: lines(
        [("% made up",), (len(g), g.size(), "011")]
        + [(7, *itertools.chain(*((u, u + v) for u in g[v]))) for v in g]
    ),
    "lists": lambda g: lines((v, *g[v]) for v in g),
    "counted lists": lambda g: lines([(len(g),), *((v, *g[v]) for v in g)]),
    "lists of later neighbors": lambda g: "\n".join(nx.generate_adjlist(g)),
    "multiline lists": lambda g: "\n".join(nx.generate_multiline_adjlist(g)),
    "lists with colons": lambda g: "".join(f"{v}: {list(g[v])}\n" for v in g),
    "matrix": lambda g: lines(matrix(g), ";"),
    "matrix of digits": lambda g: lines(matrix(g), ""),
    "triangle": lambda g: lines(row[: at + 1] for at, row in enumerate(matrix(g))),
    "counted matrix": lambda g: lines([(len(g),), *matrix(g)]),
    "labeled matrix": lambda g: lines(
        [("", *g), *((v, *row) for v, row in zip(g, matrix(g), strict=True))], ","
    ),
}


@pytest.mark.parametrize("layout", WRITERS)
def test_a_layout_that_agrees_with_itself_is_read_with_no_hint(layout):
    for seed in range(12):
        graph = nx.gnp_random_graph(6 + seed, 0.45, seed)
        graph = nx.convert_node_labels_to_integers(graph, first_label=1)
        found = dataset(WRITERS[layout](graph))
        names = list(map(int, found.names))
        assert sorted(names) == list(graph)
        edges = {frozenset((names[u], names[v])) for u, v in found.graph.edges.tolist()}
        assert edges == set(map(frozenset, graph.edges))


def test_exam_lists_are_cliques_or_refused_and_never_two_columns():
    rng = random.Random(5)
    for _ in range(40):
        longest = rng.randint(3, 7)
        rows = [rng.sample(range(1, 14), rng.randint(1, longest)) for _ in range(12)]
        rows.append(rng.sample(range(1, 14), longest))
        pairs = {frozenset(pair) for row in rows for pair in itertools.combinations(row, 2)}
        right = len({exam for row in rows for exam in row}), len(pairs)
        text = lines(rows)
        assert (
            size(text, "exams.stu") == size(re.sub(r"\d+", lambda n: n[0].zfill(4), text)) == right
        )
        offers = advised(text)
        assert any(size(text, **options) == right for options in offers)
        assert not any("columns" in options for options in offers)
        assert "not the file's graph" in " ".join(dataset(text, columns="1,2").warnings)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("", "% bip posweighted\n% 3 2 3\n1 1 5\n1 2 3\n2 1 4\n", (5, 3)),
        ("net.edges", "% bip unweighted\n1 1\n1 2\n", (3, 2)),
        ("", "% asym posweighted\n1 2 3\n2 3 4\n1 4 2\n", (4, 3)),
        ("", "4\n5\n1 2\n2 3\n3 4\n4 1\n1 3\n", (4, 5)),
        ("", "1 2 15\n2 3 70\n1 3 40\n", (3, 3)),
        ("", "1 2 1700000000\n3 4 1700000005\n5 2 1700000009\n", (5, 3)),
        ("", "from,to,length\n1,2,5\n2,3,4\n3,1,1\n", (3, 3)),
        ("ring.graph", "3 3\n2 3\n1 3\n1 2\n", (3, 3)),
        ("", "Oak Hill: Elm, Ash\nElm: Oak Hill\nAsh: Oak Hill\nFir:\n", (4, 2)),
        ("", "3\n0: 1 2\n1: 0\n2: 0\n", (3, 2)),
        ("", "3 2\n1: 2 3\n2: 1\n3: 1\n", (3, 2)),
        ("", "1: 2 3 0\n2: 1 0\n3: 1 0\n4: 0\n", (4, 2)),
        ("", "GO:1 g7\nGO:2 g7\nGO:2 g8\n", (4, 3)),
        ("", "a -> b c\nb -> c\n", (3, 3)),
        ("", 'Exam,Clashes\nMath,"Bio, Chem"\nBio,Chem\nChem,Math\n', (3, 3)),
        ("", ",A,B,C\nC,x,,\nA,,x,x\nB,x,,\n", (3, 2)),
        ("", "Who borders whom\n\nA; B, C\nB; A\nC; A\n", (3, 2)),
        ("g.lgl", "# a\nb 0.5\nc\n# b\nc 2\n# d\n", (4, 3)),
        ("", "p edge 4 2\np 1 2\np 3 4\n", (4, 2)),
        ("", "%%MatrixMarket matrix coordinate real general\n% 5 5 2\n1 2 0.5\n4 2 1\n", (5, 2)),
        ("", '{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [[0, 2]]}', (3, 1)),
        ("", '[{"name": "a", "start": 1, "end": 3}, {"name": "b", "start": 2, "end": 5}]', (2, 1)),
    ],
)
def test_what_a_file_declares_is_applied(name, text, expected):
    assert size(text, name) == expected


@pytest.mark.parametrize(
    "text",
    [
        "who,day,start,end\nann,Mon,8,16\nbo,Mon,12,20\ncy,Tue,8,16\n",
        "who,shift_date,from,to\na,2026-05-04,8,16\nb,2026-05-04,12,20\nc,2026-05-05,8,16\n",
        "date,in,out\n2026-05-04,0800,1600\n2026-05-04,1230,2000\n2026-05-05,0800,1600\n",
        "2026-05-04,8,16\n2026-05-04,12,20\n2026-05-05,8,16\n",
        "Tag;Beginn;Ende\nMo;9.00;10.30\nMo;10.15;11.00\nDi;9.00;10.30\n",
        "Slot,Start,End\nDay 1,09:00,10:00\nDay 1,09:30,11:00\nDay 2,09:00,11:00\n",
        "When,Start,End\n14 March,09:00,10:00\n14-Mar,09:30,11:00\n15 March,09:00,11:00\n",
        "Week,Day,Start,End\n1,Mon,09:00,10:00\n1,Mon,09:30,11:00\n2,Mon,09:00,10:00\n",
        "year,month,day,dep,arr\n2026,5,4,900,1100\n2026,5,4,1000,1200\n2026,6,4,900,1100\n",
        "Date,Time\n2026-05-04,09:00-10:00\n2026-05-04,09:30 - 11:00\n2026-05-05,09:30–11:00\n",
        "StartDate,StartTime,EndDate,EndTime\n2026-05-04,900,2026-05-05,1000\n"
        "2026-05-05,930,2026-05-05,1100\n2026-05-05,1100,2026-05-05,1200\n",
        "Date,Start,Hours\n2026-05-04,09:00,2\n2026-05-04,10:30,0.5\n2026-05-04,11:00,1\n",
        "Start,Duration\n09:00,1:30\n10:00,45 min\n10:45,PT1H\n",
        "# start duration\n0 5\n2 4\n6 1\n",
        "pid,arrival_time,burst_time\n1,0,5\n2,2,4\n3,6,1\n",
        "start (h),length (min)\n9,90\n10,30\n10.5,60\n",
        "booked_on,check-in,nights\n2026-01-09,2026-05-04,2\n2026-01-08,2026-05-05,1\n"
        "2026-01-07,2026-05-06,1\n",
        "start,end,days,tag\n1,5,4,work\n2,8,6,home\n8,9,1,work\n",
        "start,end,booked_on\n1,5,2026-01-09\n2,8,2026-01-08\n8,9,2026-01-07\n",
        "; Version: 2\n"
        + lines(
            (n, *times, 1, *[-1] * 13) for n, times in enumerate([(0, 5, 9), (9, 0, 6), (1, 14, 3)])
        ),
    ],
)
def test_days_and_durations_are_applied_so_only_the_first_two_rows_meet(text):
    graph = dataset(text).graph
    assert (graph.size, graph.edges.tolist()) == (3, [[0, 1]])


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("from,to,off,on\nAA,BB,09:00,11:00\nAA,CC,10:00,12:00\n", [(2, 1), (3, 2)]),
        ("origin,dest,off,on\nAA,BB,900,1100\nAA,CC,1000,1200\n", [(2, 1), (3, 2)]),
        ("3 3\n10 20\n20 70\n70 10\n", [(3, 3), (4, 3)]),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", [(4, 2), (4, 4)]),
        ("1 2 3\n1 2 4\n3 4 5\n", [(4, 2), (5, 8)]),
        ("# a\nb 1\nc 1\n# b\nc 2\n", [(3, 3), (4, 3)]),
        ("# a bipartite graph\n1 2\n2 3\n3 1\n", [(3, 3), (6, 3)]),
        ("pupil,exam\n2,1\n2,2\n1,2\n1,3\n", [(3, 2), (3, 2), (5, 4)]),
        ("exam1,exam2,exam3\nMath,Bio,Chem\nMath,Art\n", [(4, 4)]),
        ("pupil,Math,Bio,Chem\nann,1,0,1\nbo,1,1,0\n", [(3, 2)]),
        ("0 5\n2 4\n3 2\n19 1\n20 3\n", [(5, 3), (8, 5)]),
        ("10-20\n15-25\n30-40\n", [(3, 1), (6, 3)]),
        ("day,start,end\n1,480,960\n2,480,960\n", [(2, 0), (2, 1)]),
        ("start,duration\n09:00,90\n10:00,30\n11:00,9\n", [(3, 0), (3, 1), (3, 3), (3, 3)]),
        ("date,from,to\n2026-05-04,22,6\n2026-05-05,5,13\n", [(2, 1), (4, 2)]),
    ],
)
def test_a_doubtful_file_is_refused_with_the_options_that_fit_and_no_others(text, readings):
    assert sorted(size(text, **options) for options in advised(text)) == readings


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g.graph", "4 6\n2 3 4\n1 3 4\n1 2 4\n1 2\n", "vertex 3 lists 4"),
        ("g.graph", "3 9\n2 3\n1\n1\n", "declares 9 edges"),
        ("", "Days,Start,End\nMWF,09:00,10:00\nTTh,09:30,11:00\n", "several days"),
        ("", "Day,Start,End\nMo,09:00,10:00\nMontag,09:30,11:00\n", "may be one day"),
        ("", ",A,B,C\nA,0,1,1\nB,1,0,0\nC,1,0,0\nTotal,2,1,1\n", "must be square"),
        ("", ",A,B,C\nA,0,1,inf\nB,1,0,0\nC,1,0,0\n", "line 2: .* no number"),
        ("", "1 0 1\n0 1 1\n1 1 0\n0 1 0\n1 1 1\n", "no adjacency matrix"),
        ("", "start,end\n22:00,02:00\n23:00,soon\n01:00,02:00\n", "not a date or time"),
        ("", "start,duration\n1,2\n2,-1\n", "line 3.*negative"),
        ("", '{"nodes": [{"id": "a"}], "edges": [{"source": "a", "target": "b"}]}', "first 'b'"),
    ],
)
def test_a_file_that_no_option_would_fit_is_given_no_advice(name, text, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        dataset(text, name)
    assert "=" not in str(refusal.value)


def test_the_reading_names_the_ends_the_waves_and_what_is_left_out():
    text = "ref,check_in,check_out,price,booked_on\n"
    text += "a,2026-05-04,2026-05-06,80,2026-01-04\nb,2026-05-05,2026-05-06,90,2026-01-05\n"
    assert dataset(text, batch_column="booked_on").source.reading == (
        "2 intervals from check_in to check_out, in 2 waves by booked_on; not used: price"
    )
    assert dataset("p edge 2 1\ne 1 2\n").source.reading == "2 vertices and 1 edge, read as DIMACS"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.graph", "99999999999 1\n2\n1\n"),
        ("g.stu", lines([range(1, 60)])),
        ("", lines(matrix(nx.complete_graph(60)))),
        ("", WRITERS["lists"](nx.complete_graph(60))),
        ("", "% bip unweighted\n% 1 99999999999 5\n1 1\n"),
        ("g.lgl", "# a\n" + lines(zip(range(200)))),
        ("g.swf", lines([(1, 0, 0, 5, *[-1] * 14)] * 200)),
        ("", f'{{"nodes": {list(range(200))}, "edges": []}}'),
    ],
    ids=range(8),
)
def test_the_limits_hold(name, text):
    with pytest.raises(LimitError):
        dataset(text, name, Limits(vertices=100, edges=1000))
