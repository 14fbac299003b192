"""What the peers' scripts share."""

import os
import statistics
import time
from collections.abc import Callable

THREADS = int(os.environ.get("PEER_THREADS", "2"))


def median_ms(work: Callable[[], object], runs: int) -> float:
    """The first run warms up, and is not counted."""
    times = []
    for _ in range(runs + 1):
        start = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times[1:])
