"""An entrant's algorithm in its worker."""

from contextlib import closing
from itertools import count

import pytest

from batchcolor.contests.seat import GaveUp, Seat
from batchcolor.game.rules import Promise
from batchcolor.requests.specs import parse_spec
from tests.support.processes import (
    ROOT,
)


def test_an_entrant_s_algorithm_that_hangs_is_stopped():
    rules = Promise().told(objective="colors", k=None, move_seconds=0.01)
    with closing(Seat(parse_spec(f"{ROOT}/tests/support/rogues.py:loops"))) as seat:
        seat.prepare()
        with pytest.raises(GaveUp, match="ran out of time"):
            for index in count(1):
                seat.move(rules, {"index": index, "vertices": [index - 1], "edges": []})
