from fractions import Fraction
from itertools import product

import pytest
from batchcolor.algorithms.first_fit import FirstFit

from batchcolor import Claim, play
from batchcolor.game.claims import left_open
from tests.support.processes import script


@pytest.mark.parametrize(("ratio", "holds"), [(4 / 3, True), (1.3333, False), (2**0.5, True)])
def test_a_float_stands_for_the_fraction_that_it_was_written_as(ratio, holds):
    class Tight(FirstFit):
        def claims(self, outcome):
            yield Claim("tight", 4, at_most=0, times_optimum=ratio)

    triangle = script((3, [[0, 1], [0, 2], [1, 2]]))
    assert play(triangle, Tight).result.bounds[0].holds is holds


def test_a_claim_that_cannot_fail_is_undecided_and_a_bad_one_hides_no_other():
    class Sloppy(FirstFit):
        def claims(self, outcome):
            yield Claim("anything", 4, times_optimum=1)
            yield Claim("endless", 4, at_most=float("inf"))
            yield Claim("false", 4, at_least=5, at_most=float("inf"))
            yield Claim("broken", None, at_most=3)

    bounds = play(script((1, [])), Sloppy).result.bounds
    assert [bound.holds for bound in bounds] == [None, None, False, None]


def test_an_open_claim_is_decided_as_the_claim_would_be_by_any_optimum():
    ends, factors, checked = (None, -3, 0, 7, 30), (Fraction(3, 2), 1, -2), 0
    for floor, ceiling, factor in product(ends, ends[1:], factors):
        for claim in (Claim("", 11, floor, ceiling, factor), Claim("", 11, ceiling, None, factor)):
            if claim.holds(1, 20) is None:
                for optimum in range(1, 21):
                    checked += 1
                    decided = left_open(claim, 1, 20).holds(optimum, optimum)
                    assert decided is claim.holds(optimum, optimum)
    assert checked > 500
