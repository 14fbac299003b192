"""One lopsided volume, which must give one mesh in whatever format it is written."""

import numpy as np
from support import CommandTest, Ply

# Indexed [z, y, x], with a different length on each axis.
VOLUME = np.random.default_rng(7).integers(0, 100, (12, 7, 5))
OTHER = VOLUME[::-1].copy()
ISO = 49.5


def crossings(volume):
    """Where the edges are cut, worked out apart from the command."""
    points = []
    for axis in range(3):
        low, high = np.delete(volume, -1, axis).astype(float), np.delete(volume, 0, axis)
        cut = (low >= ISO) != (high >= ISO)
        places = np.argwhere(cut).astype(float)
        places[:, axis] += (ISO - low[cut]) / (high[cut] - low[cut])
        points.append(places[:, ::-1])
    return np.concatenate(points)


class FormatTest(CommandTest):
    def check(self, name, *options, content=None, matrix=None, volume=VOLUME):
        if content is not None:
            self.write(name, content)
        result = self.result(
            "mesh", name, "--iso", ISO, "-o", "out.ply", "--backend", "reference", *options
        )
        self.assertEqual(result["dims"], [5, 7, 12])

        matrix = np.eye(3, 4) if matrix is None else np.array(matrix)
        expected = crossings(volume) @ matrix[:, :3].T + matrix[:, 3]
        mix = [1, np.e, np.pi]
        self.assert_near(
            np.sort(Ply(self.folder / "out.ply").positions @ mix), np.sort(expected @ mix), 1e-3
        )

    def refuse(self, message, name, content=None, *options):
        if content is not None:
            self.write(name, content)
        self.refused(message, "mesh", name, "--backend", "reference", *options)
