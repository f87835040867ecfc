"""How small a difference in skill a contest can tell, estimated from its baselines' trials.

The standings call one entrant surely better than another if their 95% intervals lie apart. With
R repetitions, whose means vary by a and b, those intervals take up t(a + b)/√R of the gap between
the two. The gap and the intervals are both subject to luck, so the true difference must exceed
that by a margin for them to part 19 times in 20.
"""

import math
import statistics
from itertools import pairwise

from ..base.errors import counted
from ..engine.scoring import student_margin
from .documents import Resolution
from .standings import typical

_MOST_REPETITIONS = 100_000


def resolution(means: dict[str, list[float]], repetitions: int) -> Resolution | None:
    """`means` has each baseline's mean ratio in each trial repetition. None if they are too few."""
    trials = min(map(len, means.values()), default=0)
    if trials < 3:
        return None
    spread = typical(map(statistics.stdev, means.values()))
    if repetitions == 1:
        difference, summary = None, "With one repetition, the ranks cannot tell skill from luck."
        gap = _least_gap(spread, spread, 10, 0.05)
        told = f"mean ratios apart that differ by {gap:.2g}" if gap > 1e-9 else "any difference"
        summary += f" With ten, they would tell {told}."
    elif (difference := _least_gap(spread, spread, repetitions, 0.05)) < 1e-9:
        difference, summary = 0, "No luck showed in the scores, so any difference tells."
    else:
        summary = (
            f"With {repetitions:,} repetitions, entrants whose mean ratios differ by "
            f"{difference:.2g} are told apart 19 times in 20."
        )
    ladder = sorted(means, key=lambda name: statistics.fmean(means[name]))
    needs = {
        (one, other): _repetitions_to_part(
            means[one], means[other], spread, 0.05 / (len(ladder) - 1)
        )
        for one, other in pairwise(ladder)
    }
    needed = None
    if alike := [pair for pair, count in needs.items() if count is None]:
        summary += f" The baselines {' and '.join(alike[0])} scored too much alike to be separated."
    elif needs:
        needed = max(filter(None, needs.values()))
        summary += f" To separate all baselines takes about {counted(needed, 'repetition')}."
    summary += f" This is an estimate from {trials} trial repetitions."
    margin = student_margin(spread / math.sqrt(repetitions), repetitions) if difference else 0
    return Resolution(
        difference=difference,
        repetitions=needed,
        typical_margin=margin,
        trials=trials,
        summary=summary,
    )


def _least_gap(one: float, other: float, repetitions: int, risk: float) -> float:
    """The difference that parts two entrants with these standard deviations, but for `risk`."""
    t = student_margin(1, repetitions)
    # The variance of a sample's standard deviation is about σ² / 2(R − 1).
    luck = math.hypot(one, other) * math.sqrt(1 + t**2 / (2 * (repetitions - 1)))
    allowance = statistics.NormalDist().inv_cdf(1 - risk) * luck
    return (t * (one + other) + allowance) / math.sqrt(repetitions)


def _repetitions_to_part(
    better: list[float], worse: list[float], spread: float, risk: float
) -> int | None:
    """None unless the trials themselves show a difference. `spread` is the typical one."""
    gaps = [theirs - ours for ours, theirs in zip(better, worse, strict=True)]
    gap, error = statistics.fmean(gaps), statistics.stdev(gaps) / math.sqrt(len(gaps))
    if gap <= student_margin(error, len(gaps)) + 1e-9:
        return None
    one, other = (max(statistics.stdev(means), spread / 2) for means in (better, worse))
    count = 2
    while count < _MOST_REPETITIONS and _least_gap(one, other, count, risk) > gap:
        count += 1 + count // 50
    return count
