"""vtk_labels.py VOLUME: vtkSurfaceNets3D on every label, as triangles and without smoothing."""

import json
import sys

import numpy as np
from timing import median_ms
from vtk_threads import describe_vtk, use_threads
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkSurfaceNets3D
from vtkmodules.vtkIOImage import vtkNIFTIImageReader


def main() -> None:
    use_threads()
    reader = vtkNIFTIImageReader()
    reader.SetFileName(sys.argv[1])
    reader.Update()
    labels = np.unique(vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars()))

    mesher = vtkSurfaceNets3D()
    mesher.SetInputData(reader.GetOutput())
    for index, label in enumerate(labels[labels != 0]):
        mesher.SetLabel(index, float(label))
    mesher.SmoothingOff()
    mesher.SetOutputMeshTypeToTriangles()

    def extract() -> None:
        mesher.Modified()
        mesher.Update()

    milliseconds = median_ms(extract, 7)
    sides = vtk_to_numpy(mesher.GetOutput().GetCellData().GetArray("BoundaryLabels"))
    result = {
        "peer": describe_vtk(),
        "ms": milliseconds,
        "labels": len(np.unique(sides[sides != 0])),
        "triangles": int(np.count_nonzero(sides)),
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
