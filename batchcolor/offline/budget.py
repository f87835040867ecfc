"""How much longer a search may go on, by the clock or by its own count of work."""

import sys
import time

_IMPORT_SECONDS = 0.8


class Budget:
    """In seconds. Off the clock, each step charges an estimate, and so runs alike everywhere."""

    def __init__(self, amount: float, on_clock: bool, whole: "Budget | None" = None) -> None:
        self.on_clock, self._whole, self._spent = on_clock, whole, 0.0
        self._end = self._now() + amount

    def _now(self) -> float:
        return time.monotonic() if self.on_clock else self._spent

    @property
    def left(self) -> float:
        return self._end - self._now()

    def spend(self, estimate: float) -> bool:
        """Charge for work done, and say whether any budget is left."""
        self._spent += estimate
        if self._whole is not None:
            self._whole.spend(estimate)
        return self.left > 0

    def affords(self, estimate: float, importing: str | None = None) -> bool:
        """Charge for a step that cannot be interrupted, if there is ample room for it."""
        loading = (
            _IMPORT_SECONDS if self.on_clock and importing and importing not in sys.modules else 0
        )
        return self.left > 1.5 * estimate + loading and self.spend(estimate)

    def part(self, share: float, at_most: float = float("inf")) -> "Budget":
        """A share of what is left. What it spends, this one spends too."""
        return Budget(min(share * self.left, at_most), self.on_clock, self)
