"""What a contest says that it can tell, against simulated contests."""

import numpy as np
import pytest
from scipy.stats import t

from batchcolor.contests.resolution import resolution


def trials(mean, deviation):
    """Thirty values with just this mean and standard deviation."""
    values = np.tile([-1.0, 1.0], 15)
    return (mean + deviation * values / values.std(ddof=1)).tolist()


def share_apart(gap, deviations, repetitions):
    rng = np.random.default_rng(0)
    one, other = (rng.normal(0, d, (20_000, repetitions)) for d in deviations)
    margins = one.std(1, ddof=1) + other.std(1, ddof=1)
    margins *= t.ppf(0.975, repetitions - 1) / repetitions**0.5
    return np.mean(gap + other.mean(1) - one.mean(1) > margins)


@pytest.mark.parametrize("repetitions", [3, 10, 100])
def test_the_stated_difference_is_told_19_times_in_20(repetitions):
    found = resolution({"first-fit": trials(1.5, 0.1)}, repetitions)
    assert 0.945 < share_apart(found.difference, (0.1, 0.1), repetitions) < 0.975
    assert found.repetitions is None


def test_the_stated_repetitions_separate_the_baselines_and_fewer_would_not():
    needed = resolution({"a": trials(1.5, 0.1), "b": trials(1.6, 0.08)}, 10).repetitions
    assert share_apart(0.1, (0.1, 0.08), needed) > 0.94 > share_apart(0.1, (0.1, 0.08), needed - 4)


def test_what_cannot_be_told_is_said():
    alike = resolution({"a": trials(1.5, 0.1), "b": trials(1.5, 0.1), "c": trials(3, 0.1)}, 10)
    assert alike.repetitions is None and "a and b scored too much alike" in alike.summary
    assert resolution({"a": trials(1.5, 0.1)}, 1).difference is None
    assert resolution({"a": [2.0] * 5, "b": [3.0] * 5}, 2).repetitions == 2
    assert resolution({"a": [1.0, 2.0]}, 10) is None


def test_baselines_that_are_always_optimal_hide_no_luck():
    lucky = {"first-fit": trials(1.5, 0.1)}
    with_steady_ones = resolution(lucky | {"a": [1.0] * 30, "b": [1.0] * 30}, 10)
    assert with_steady_ones.difference == resolution(lucky, 10).difference > 0.1
    assert resolution({"a": [2.0] * 5}, 10).typical_margin == 0
