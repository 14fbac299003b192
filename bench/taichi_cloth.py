"""The cloth in Taichi on the CPU: the four stages of a substep, unrolled, in one kernel."""

import math
from typing import Any

import taichi as ti
from cloth_scheme import DAMPING, GRAVITY, MASS, SPRINGS, flat_sheet, report
from timing import THREADS


# Taichi reads annotations as its own types, and its functions take none.
class Sheet:
    def __init__(self, side: int) -> None:
        # The start, two trial states, and the sum of slopes.
        x = [ti.Vector.field(3, ti.f32, (side, side)) for _ in range(4)]
        v = [ti.Vector.field(3, ti.f32, (side, side)) for _ in range(4)]
        x[0].from_numpy(flat_sheet(side))
        springs = [(a, d, k, math.hypot(a, d) / (side - 1)) for a, d, k in SPRINGS]
        stages = [(0, 1, 0.5), (1, 2, 0.5), (2, 1, 1.0), (1, 0, 1 / 6)]

        @ti.kernel
        def substep(h: ti.f32):  # type: ignore[no-untyped-def]
            for stage in ti.static(range(4)):
                source, target, reach = ti.static(stages[stage])
                for row, column in ti.ndrange(side, side):
                    own_x, own_v = x[source][row, column], v[source][row, column]
                    force = ti.Vector([0.0, 0.0, 0.0])
                    for across, down, stiffness, rest in ti.static(springs):
                        if 0 <= row + down < side and 0 <= column + across < side:
                            d = x[source][row + down, column + across] - own_x
                            inverse = ti.rsqrt(d.dot(d))
                            parting = (v[source][row + down, column + across] - own_v).dot(
                                d
                            ) * inverse
                            force += d * (
                                stiffness + (DAMPING * parting - stiffness * rest) * inverse
                            )

                    slope_x = own_v
                    slope_v = force * (side * side / MASS) + ti.Vector([0.0, GRAVITY, 0.0])
                    if row == 0 and (column == 0 or column == side - 1):
                        slope_v = ti.Vector([0.0, 0.0, 0.0])

                    if ti.static(stage == 0):
                        x[3][row, column], v[3][row, column] = slope_x, slope_v
                    elif ti.static(stage < 3):
                        x[3][row, column] = x[3][row, column] + 2 * slope_x
                        v[3][row, column] = v[3][row, column] + 2 * slope_v
                    else:
                        slope_x, slope_v = slope_x + x[3][row, column], slope_v + v[3][row, column]
                    x[target][row, column] = x[0][row, column] + h * reach * slope_x
                    v[target][row, column] = v[0][row, column] + h * reach * slope_v

        self.substep = substep
        self.start = x[0]

    def advance(self, substep: float, substeps: int) -> None:
        for _ in range(substeps):
            self.substep(substep)
        ti.sync()

    def positions(self) -> Any:
        return self.start.to_numpy()


if __name__ == "__main__":
    ti.init(arch=ti.cpu, cpu_max_num_threads=THREADS, fast_math=True)
    report("Taichi " + ".".join(map(str, ti.__version__)), Sheet)
