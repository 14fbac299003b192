"""vtk_mesh.py VOLUME ISO: times vtkFlyingEdges3D, with normals and without scalars."""

import json
import sys

from timing import THREADS, median_ms
from vtkmodules.vtkCommonCore import vtkSMPTools, vtkVersion
from vtkmodules.vtkFiltersCore import vtkFlyingEdges3D
from vtkmodules.vtkIOImage import vtkNIFTIImageReader


def main() -> None:
    threads = vtkSMPTools()
    if threads.GetBackend() == "Sequential":
        threads.SetBackend("STDThread")
    threads.Initialize(THREADS)

    reader = vtkNIFTIImageReader()
    reader.SetFileName(sys.argv[1])
    reader.Update()

    mesher = vtkFlyingEdges3D()
    mesher.SetInputData(reader.GetOutput())
    mesher.SetValue(0, float(sys.argv[2]))
    mesher.ComputeNormalsOn()
    mesher.ComputeScalarsOff()

    def extract() -> None:
        mesher.Modified()
        mesher.Update()

    result = {
        "peer": f"VTK {vtkVersion.GetVTKVersion()} ({threads.GetBackend()})",
        "ms": median_ms(extract, 7),
        "vertices": mesher.GetOutput().GetNumberOfPoints(),
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
