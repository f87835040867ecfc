"""How much longer a search may go on, by the clock or by its own count of work."""

import sys
from typing import Any

from ..base.clock import search_time
from ..base.kernels import Kernel
from . import costs

#: Python takes about 50 ms over this many steps. A solver that needs more loads its kernels.
_PLAIN_STEPS = 400_000
#: A kernel returns after each slice of steps, which is when the clock and Ctrl-C are looked at.
_PLAIN_SLICE, _LONGEST_SLICE = 50_000, 10_000_000


class Budget:
    """In seconds. Off the clock, each step charges an estimate, and so runs alike everywhere."""

    def __init__(self, amount: float, on_clock: bool, whole: "Budget | None" = None) -> None:
        self.on_clock, self._whole, self._spent = on_clock, whole, 0.0
        self._root: Budget = self if whole is None else whole._root
        #: Of all the kernels run so far; only the root counts them.
        self._steps = 0
        self._end = self._now() + amount

    def _now(self) -> float:
        return search_time() if self.on_clock else self._spent

    @property
    def left(self) -> float:
        return self._end - self._now()

    @property
    def steps(self) -> int:
        return self._root._steps

    def spend(self, estimate: float) -> bool:
        """Charge for work done, and say whether any budget is left."""
        if self.on_clock:
            return search_time() < self._end
        budget: Budget | None = self
        while budget is not None:
            budget._spent, budget = budget._spent + estimate, budget._whole
        return self._spent < self._end

    def affords(self, estimate: float, importing: str | None = None) -> bool:
        """Charge for a step that cannot be interrupted, if there is ample room for it."""
        is_loaded = not self.on_clock or importing is None or importing in sys.modules
        loading = 0 if is_loaded else costs.LOAD_OR_TOOLS
        return self.left > 1.5 * estimate + loading and self.spend(estimate)

    def part(self, share: float, at_most: float = float("inf")) -> "Budget":
        """A share of what is left. What it spends, this one spends too."""
        return Budget(min(share * self.left, at_most), self.on_clock, self)

    def expect_many_steps(self) -> None:
        """Load each kernel at its first use, so that no phase of a search is spent in Python."""
        self._root._steps = max(self.steps, _PLAIN_STEPS)

    def run(self, kernel: Kernel[...], step_cost: float, *args: Any, most: int = 2**62) -> bool:
        """Run a search until it ends, which gives True, or has used up the budget or `most` steps.

        The kernel takes a number of steps after `args`, and returns how many it has left, if any.
        It keeps its state in its arrays, so how the steps are sliced does not change its course.
        """
        while most > 0 and (seconds := self.left) > 0:
            is_slow = kernel.compiled is None if self.on_clock else self.steps < _PLAIN_STEPS
            steps = _PLAIN_SLICE if is_slow else _LONGEST_SLICE
            steps = min(steps, most, int(seconds / step_cost) + 1)
            self._load(kernel)
            done = steps - kernel(*args, steps)
            self._count(done, step_cost)
            if done < steps:
                return True
            most -= done
        return False

    def call(self, kernel: Kernel[...], step_cost: float, *args: Any) -> None:
        """Run a kernel that makes one short pass, and returns how many steps that took."""
        self._load(kernel)
        self._count(kernel(*args), step_cost)

    def _count(self, steps: int, step_cost: float) -> None:
        self._root._steps += steps
        self.spend(costs.KERNEL_CALL + step_cost * steps)

    def _load(self, kernel: Kernel[...]) -> None:
        """If it is worth it. The whole pays; a part that is under way keeps the time it had."""
        if kernel.compiled is not None or self.steps < _PLAIN_STEPS:
            return
        if self.on_clock and "numba" not in sys.modules and self._root.left < costs.LOAD_NUMBA:
            return
        began = self._now()
        kernel.load()
        lost, part = self._now() - began, self
        while part._whole is not None:
            part._end, part = min(part._end + lost, self._root._end), part._whole
