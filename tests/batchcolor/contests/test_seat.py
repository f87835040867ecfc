"""An entrant's algorithm in its worker."""

from contextlib import closing
from itertools import count

import pytest

from batchcolor.contests.entering import GaveUp
from batchcolor.contests.seat import Seat
from batchcolor.game.rules import Promise
from batchcolor.requests.specs import parse_spec
from tests.support.processes import (
    ROOT,
)


def test_an_entrant_s_algorithm_that_hangs_is_stopped_and_its_line_named():
    rules = Promise().told(objective="colors", k=None, move_seconds=0.01).model_dump()
    with closing(Seat(parse_spec(f"{ROOT}/tests/support/rogues.py:loops"))) as seat:
        seat.prepare()
        with pytest.raises(GaveUp, match=r"ran out of time.*\(rogues.py, line \d+\)"):
            for index in count(1):
                seat.move(rules, {"index": index, "vertices": [index - 1], "edges": []})
