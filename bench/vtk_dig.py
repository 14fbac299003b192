"""vtk_dig.py apart|together: vtkFlyingEdges3D on the chunks that the bench's digs touch.

It meshes them one by one, or as one box. Only meshing is timed, and not the dig itself.
"""

import itertools
import json
import sys
from collections.abc import Iterable

import numpy as np
from timing import THREADS, median_ms
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkSMPTools, vtkVersion
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkFiltersCore import vtkFlyingEdges3D

CHUNK, RADIUS, BAND, DIGS = 32, 8, 3, 60
Box = Iterable[tuple[int, int]]


def random(index: int) -> float:
    """As mw_workload_random()."""
    bits = (index + 1) * 0x9E3779B97F4A7C15 % 2**64
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
    return ((bits ^ bits >> 31) >> 11) / 2**53


def ground(x: np.ndarray, z: np.ndarray) -> np.ndarray:
    waves = 0.5 + 0.25 * np.sin(x / 13) + 0.24 * np.cos(z / 11 + np.sin(x / 37))
    return np.asarray(128 * (0.401 + 0.25 * waves))


def dug(box: Box, centre: list[float]) -> vtkFlyingEdges3D:
    """A mesher for the chunks from each axis's first to its last."""
    axes = [np.arange(CHUNK * first, CHUNK * (last + 1) + 1) for first, last in box]
    z, y, x = np.meshgrid(*axes[::-1], indexing="ij")
    hole = np.sqrt((x - centre[0]) ** 2 + (y - centre[1]) ** 2 + (z - centre[2]) ** 2) - RADIUS
    depths = np.minimum(ground(x, z) - y, hole).astype("f4")

    image = vtkImageData()
    image.SetDimensions(*depths.shape[::-1])
    image.GetPointData().SetScalars(numpy_to_vtk(depths.ravel(), deep=True))
    mesher = vtkFlyingEdges3D()
    mesher.SetInputData(image)
    mesher.SetValue(0, 0)
    mesher.ComputeNormalsOn()
    mesher.ComputeScalarsOff()
    return mesher


def extract(meshers: list[vtkFlyingEdges3D]) -> None:
    for mesher in meshers:
        mesher.Modified()
        mesher.Update()


def main() -> None:
    together = sys.argv[1] == "together"
    digs, counts = [], []
    for dig in range(DIGS):
        x, z = (16 + 480 * random(2 * dig + i) for i in range(2))
        centre = [x, float(ground(np.array(x), np.array(z))), z]
        box = [(int(c - RADIUS - BAND) // CHUNK, int(c + RADIUS + BAND) // CHUNK) for c in centre]
        chunks = list(itertools.product(*({first, last} for first, last in box)))
        boxes = [box] if together else [[(i, i) for i in chunk] for chunk in chunks]
        digs.append([dug(each, centre) for each in boxes])
        counts.append(len(chunks))

    tools = vtkSMPTools()
    threaded = "STDThread" if tools.GetBackend() == "Sequential" else tools.GetBackend()
    turns = itertools.cycle(digs)
    times = []
    for backend, threads in [(threaded, THREADS), ("Sequential", 1)]:
        tools.SetBackend(backend)
        tools.Initialize(threads)
        times.append(median_ms(lambda: extract(next(turns)), 3 * DIGS))

    peer = f"VTK {vtkVersion.GetVTKVersion()} ({sys.argv[1]})"
    print(json.dumps({"peer": peer, "ms": min(times), "chunks": counts[0]}))


if __name__ == "__main__":
    main()
