"""What one key may use of the server's own process."""

import asyncio
import time

from ..refusals import TooMany

#: Routes wait in threads for workers and bots. With the usual 40, hanging bots would use them up.
THREADS = 1000


class Allowance:
    def __init__(self, requests_per_second: int, threads: int) -> None:
        self._rate = requests_per_second
        self._left, self._counted = float(requests_per_second), time.monotonic()
        #: A request holds one while it waits for the store, a worker or a bot.
        self.threads = asyncio.Semaphore(threads)
        #: A request holds one while a large body of its own is in memory.
        self.large_bodies = asyncio.Semaphore(4)

    def charge(self) -> None:
        """A token bucket, which holds one second's worth of requests."""
        now = time.monotonic()
        self._left = min(self._rate, self._left + self._rate * (now - self._counted))
        self._counted = now
        if self._left < 1:
            raise TooMany(
                f"the limit is {self._rate:,} requests a second "
                "(BATCHCOLOR_MAX_REQUESTS_PER_SECOND)"
            )
        self._left -= 1
