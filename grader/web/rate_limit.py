"""A token bucket for each client address."""

from __future__ import annotations

import math
import threading
import time
from collections import OrderedDict
from collections.abc import Callable

_MAX_ADDRESSES = 50_000


class RateLimit:
    """A minute's allowance may be spent at once, as when a class opens the page together."""

    def __init__(self, per_minute: int, clock: Callable[[], float] = time.monotonic) -> None:
        self.per_minute, self._clock = per_minute, clock
        self._buckets: OrderedDict[str, tuple[float, float]] = OrderedDict()
        self._lock = threading.Lock()

    def wait_for(self, address: str) -> int:
        """Count one request. The seconds until it would be allowed, or 0 if it is."""
        per_second = self.per_minute / 60
        with self._lock:
            now = self._clock()
            tokens, then = self._buckets.pop(address, (self.per_minute, now))
            tokens = min(self.per_minute, tokens + (now - then) * per_second)
            self._buckets[address] = (tokens - 1 if tokens >= 1 else tokens), now
            if len(self._buckets) > _MAX_ADDRESSES:
                self._buckets.popitem(last=False)
        return 0 if tokens >= 1 else math.ceil((1 - tokens) / per_second)
