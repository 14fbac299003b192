"""The cloth in Warp on the CPU: a launch for each stage. Warp's CPU back end has one thread."""

from typing import Any

import warp as wp
from cloth_scheme import DAMPING, GRAVITY, MASS, SPRINGS, flat_sheet, report

wp.config.enable_backward = False
wp.set_module_options({"fast_math": True})
Grid: Any = wp.array2d(dtype=wp.vec3)
STRUCTURAL, SHEAR, BEND = SPRINGS[0][2], SPRINGS[4][2], SPRINGS[8][2]


@wp.func
def pull(
    x: Grid, v: Grid, row: int, column: int, down: int, across: int, stiffness: float, rest: float
) -> wp.vec3:
    force = wp.vec3()
    r, c = row + down, column + across
    if r >= 0 and r < x.shape[0] and c >= 0 and c < x.shape[0]:
        d = x[r, c] - x[row, column]
        inverse = 1.0 / wp.length(d)
        parting = wp.dot(v[r, c] - v[row, column], d) * inverse
        force = d * (stiffness + (DAMPING * parting - stiffness * rest) * inverse)
    return force


@wp.kernel
def run_stage(  # type: ignore[no-untyped-def]
    stage: int,
    reach: float,
    x0: Grid,
    v0: Grid,
    x: Grid,
    v: Grid,
    sum_x: Grid,
    sum_v: Grid,
    out_x: Grid,
    out_v: Grid,
):
    row, column = wp.tid()
    side = x.shape[0]
    spacing = 1.0 / float(side - 1)
    force = wp.vec3()
    for half in range(2):
        s = 2 * half - 1
        force += pull(x, v, row, column, 0, s, STRUCTURAL, spacing)
        force += pull(x, v, row, column, s, 0, STRUCTURAL, spacing)
        force += pull(x, v, row, column, s, s, SHEAR, spacing * 1.41421356)
        force += pull(x, v, row, column, s, -s, SHEAR, spacing * 1.41421356)
        force += pull(x, v, row, column, 0, 2 * s, BEND, spacing * 2.0)
        force += pull(x, v, row, column, 2 * s, 0, BEND, spacing * 2.0)

    slope_x = v[row, column]
    slope_v = force * (float(side * side) / MASS) + wp.vec3(0.0, GRAVITY, 0.0)
    if row == 0 and (column == 0 or column == side - 1):
        slope_v = wp.vec3()

    if stage == 0:
        sum_x[row, column] = slope_x
        sum_v[row, column] = slope_v
    elif stage < 3:
        sum_x[row, column] = sum_x[row, column] + 2.0 * slope_x
        sum_v[row, column] = sum_v[row, column] + 2.0 * slope_v
    else:
        slope_x = slope_x + sum_x[row, column]
        slope_v = slope_v + sum_v[row, column]
    out_x[row, column] = x0[row, column] + reach * slope_x
    out_v[row, column] = v0[row, column] + reach * slope_v


class Sheet:
    def __init__(self, side: int) -> None:
        # The start, two trial states, and the sum of slopes.
        self.states = [
            [wp.zeros((side, side), dtype=wp.vec3, device="cpu") for _ in "xv"] for _ in range(4)
        ]
        self.states[0][0].assign(flat_sheet(side))

    def advance(self, substep: float, substeps: int) -> None:
        start, first, second, sums = self.states
        stages = [
            (start, first, 0.5),
            (first, second, 0.5),
            (second, first, 1.0),
            (first, start, 1 / 6),
        ]
        launches = [
            wp.launch(
                run_stage,
                start[0].shape,
                [stage, substep * reach, *start, *source, *sums, *target],
                device="cpu",
                record_cmd=True,
            )
            for stage, (source, target, reach) in enumerate(stages)
        ]
        for launch in launches * substeps:
            launch.launch()

    def positions(self) -> Any:
        return self.states[0][0].numpy()


if __name__ == "__main__":
    report(f"Warp {wp.__version__} (one thread)", Sheet)
