"""vtk_smooth.py SIDE ROUNDS: vtkWindowedSincPolyDataFilter on the tube of `marchwind bench`."""

import json
import sys

import numpy as np
from timing import median_ms
from vtk_threads import describe_vtk, use_threads
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkFiltersCore import vtkWindowedSincPolyDataFilter


def make_tube(side: int) -> vtkPolyData:
    step = 2 * np.pi / side
    ring, place = np.divmod(np.arange(side * side), side)
    thickness = 1 / step + 0.4 * np.random.default_rng(0).random(side * side)
    radius = 2.5 / step + thickness * np.cos(step * place)
    along = 0.4 * step * ring
    columns = [radius * np.cos(along), thickness * np.sin(step * place), radius * np.sin(along)]
    points = vtkPoints()
    points.SetData(numpy_to_vtk(np.stack(columns, axis=1).astype("f4"), deep=True))

    own = np.arange(side * (side - 1))
    beside = own - own % side + (own + 1) % side
    corners = np.stack([own, beside, own + side, beside, beside + side, own + side], axis=1)
    triangles = vtkCellArray()
    triangles.SetData(3, numpy_to_vtkIdTypeArray(corners.ravel(), deep=True))

    tube = vtkPolyData()
    tube.SetPoints(points)
    tube.SetPolys(triangles)
    return tube


def main() -> None:
    use_threads()
    smoother = vtkWindowedSincPolyDataFilter()
    smoother.SetInputData(make_tube(int(sys.argv[1])))
    smoother.SetNumberOfIterations(int(sys.argv[2]))
    smoother.SetPassBand(0.01)
    smoother.BoundarySmoothingOff()

    def smooth() -> None:
        smoother.Modified()
        smoother.Update()

    milliseconds = median_ms(smooth, 5)
    vertices = smoother.GetOutput().GetNumberOfPoints()
    print(json.dumps({"peer": describe_vtk(), "ms": milliseconds, "vertices": vertices}))


if __name__ == "__main__":
    main()
