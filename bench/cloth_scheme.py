"""Marchwind's default cloth, pinned at two corners, for a peer to run with classic RK4."""

import json
import sys
from collections.abc import Callable
from typing import Any, Protocol

import numpy as np
from timing import median_ms

MASS = 0.2
DAMPING = 0.01
GRAVITY = -9.81

# Columns, rows and stiffness of a particle's twelve springs.
SPRINGS = [
    (sign * across, sign * down, stiffness)
    for across, down, stiffness in [
        (1, 0, 60.0),
        (0, 1, 60.0),
        (1, 1, 15.0),
        (-1, 1, 15.0),
        (2, 0, 5.0),
        (0, 2, 5.0),
    ]
    for sign in (1, -1)
]


class Sheet(Protocol):
    def advance(self, substep: float, substeps: int) -> None: ...

    def positions(self) -> Any: ...


def flat_sheet(side: int) -> Any:
    """Positions by row and column."""
    rows, columns = np.mgrid[:side, :side] / (side - 1)
    return np.stack([columns, np.zeros_like(rows), rows], axis=-1).astype("f4")


def report(peer: str, make_sheet: Callable[[int], Sheet]) -> None:
    """Times a millisecond of a 256² sheet, in as many substeps as the first argument says."""
    small = make_sheet(24)
    small.advance(0.5 / 2000, 2000)
    centroid = small.positions().reshape(-1, 3).mean(axis=0, dtype="f8")

    substeps = int(sys.argv[1])
    large = make_sheet(256)
    milliseconds = median_ms(lambda: large.advance(1e-3 / substeps, substeps), 5)
    print(json.dumps({"peer": peer, "ms": milliseconds, "centroid": centroid.tolist()}))
