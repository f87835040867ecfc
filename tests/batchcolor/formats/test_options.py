"""Each option is applied or refused by each format, and the options of a reading read it again."""

import json

import networkx as nx
import pytest

from batchcolor import InputError, play
from batchcolor.formats import ReadOptions, as_dataset, read
from batchcolor.formats.options import Format

from .test_reading import GRAPHS
from .test_workbooks import workbook

TABLE = [["name", "start", "end"], ["a", 1, 3], ["b", 2, 4]]
SAMPLES = GRAPHS | {
    "t.csv": b"name,start,end\na,1,3\nb,2,4\n",
    "t.json": json.dumps([{"start": 1, "end": 3}, {"start": 2, "end": 4}]).encode(),
    "t.xlsx": workbook(One=TABLE),
    "roster.csv": b"who,Mon,Tue\na,09:00-17:00,\nb,10:00-12:00,off\n",
    "two-sides": b"% bip unweighted\n1 1\n1 2\n",
    "g.stu": b"1 2 3\n3 4\n",
    "g.lgl": b"# a\nb\n# b\nc\n",
    "g.bed": b"chr1\t0\t10\nchr1\t9\t12\n",
    "g.swf": b"; Version: 2\n1 0 0 5 1" + b" -1" * 13 + b"\n2 3 0 5 1" + b" -1" * 13 + b"\n",
    "g.ics": b"BEGIN:VEVENT\nDTSTART:20260302\nRRULE:FREQ=WEEKLY\nEND:VEVENT\n",
    "game.json": json.dumps(play("forest:k=1", "first-fit").transcript()).encode(),
}
#: Values that no sample can be read with, or that must change it.
ALIEN = {
    **dict.fromkeys(("batch_column", "name_column", "pool_column", "cancelled_column"), "nope"),
    **dict.fromkeys(("group_column", "unique_column", "fill_down", "sheet", "encoding"), "nope"),
    "columns": "nope,nada",
    "where": "nope=1",
    "delimiter": "~",
    "first_line": 99,
    "graph_number": 2,
    "gap": "100000min",
    "closed": "both",
    "batch_period": "day",
    "repeat_until": "2026-03-03",
    "duration_unit": "same",
    "time_format": "yyyymmdd",
    "all_day": "inclusive",
}
#: These change nothing in a file that gives them nothing to do. Other formats must refuse them.
IDLE = {
    "decimal": ("comma", {"intervals"}),
    "overnight": (True, {"intervals", "roster"}),
    "skip_incomplete": (True, {"intervals", "edges", "bipartite"}),
    "date_order": ("dmy", {"intervals", "roster", "bed", "ics"}),
    "comments": (
        True,
        {"intervals", "roster", "edges", "bipartite", "adjacency", "cliques", "matrix"},
    ),
}


def outcome(name, **options):
    try:
        found = read(SAMPLES[name], name, ReadOptions(**options))
    except InputError:
        return None
    ends = found.graph.intervals and found.graph.intervals.tolist()
    waves = found.batches and found.batches.of.tolist()
    return found.source.options, found.names, found.graph.edges.tolist(), ends, waves


def test_the_samples_cover_every_format_and_the_tables_every_option():
    assert {outcome(name)[0]["format"] for name in SAMPLES} == set(Format.__args__)
    assert {*ALIEN, *IDLE, "format", "header"} == set(ReadOptions.model_fields)


@pytest.mark.parametrize("name", SAMPLES)
def test_the_options_of_a_reading_give_it_again(name):
    assert outcome(name, **json.loads(json.dumps(outcome(name)[0]))) == outcome(name)


@pytest.mark.parametrize("name", SAMPLES)
def test_no_option_is_ignored(name):
    own, *plain = outcome(name)
    kind = own["format"]
    changes = ALIEN | {"header": not own.get("header", False)}
    for option, value in changes.items():
        found = outcome(name, **{"format": kind, option: value})
        assert found is None or list(found[1:]) != plain, option
    for option, (value, formats) in IDLE.items():
        assert kind in formats or outcome(name, format=kind, **{option: value}) is None, option
    for other in set(Format.__args__) - {kind}:
        found = outcome(name, format=other)
        # KONECT's two sides are a kind of edge list.
        assert (
            found is None or found[0]["format"] == other or (kind, other) == ("bipartite", "edges")
        )


@pytest.mark.parametrize("option", ["encoding", "delimiter", "sheet", "graph_number", "where"])
@pytest.mark.parametrize("data", [[(0.5, 2.0), (1.5, 3.0)], nx.path_graph(3)])
def test_data_in_memory_ignores_none_either(data, option):
    with pytest.raises(InputError, match=option):
        as_dataset(data, **{option: ALIEN[option]})
