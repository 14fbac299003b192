"""What a contest is, and running one side of it."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
THREADS = "2"
ENVIRONMENT = os.environ | {
    "MALLOC_MMAP_MAX_": "0",
    "MALLOC_TRIM_THRESHOLD_": "8000000000",
    "MALLOC_TOP_PAD_": "500000000",
    "OMP_NUM_THREADS": THREADS,
    "PEER_THREADS": THREADS,
    "POCL_MAX_PTHREAD_COUNT": THREADS,
}

Result = dict[str, Any]


@dataclass
class Contest:
    """Each side gives "ms". `agree` says whether a peer's result is ours."""

    name: str
    ours: Callable[[], Result]
    peers: list[Callable[[Result], Result]]
    agree: Callable[[Result, Result], bool]


def run(*command: object) -> Result:
    done = subprocess.run(
        [str(word) for word in command], env=ENVIRONMENT, capture_output=True, text=True
    )
    if done.returncode != 0:
        sys.exit(f"{command[0]} failed:\n{done.stderr}")
    result: Result = json.loads(done.stdout.splitlines()[-1])
    return result


def run_whole(*command: object) -> Result:
    """Adds the process's own time and peak memory. Allocators stay as a user has them."""
    environment = {key: value for key, value in ENVIRONMENT.items() if "MALLOC" not in key}
    start = time.perf_counter()
    with subprocess.Popen(
        [str(word) for word in command], env=environment, stdout=subprocess.PIPE
    ) as process:
        _, status, usage = os.wait4(process.pid, 0)
        milliseconds = 1000 * (time.perf_counter() - start)
        if status != 0 or not process.stdout:
            sys.exit(f"{command[0]} failed")
        result: Result = json.load(process.stdout)
    return result | {"ms": milliseconds, "peak_mib": usage.ru_maxrss / 1024}
