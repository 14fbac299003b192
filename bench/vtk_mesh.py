"""vtk_mesh.py VOLUME ISO [OUT.ply]: vtkFlyingEdges3D, with normals and without scalars.

Times the extraction; or with an output, extracts once and writes it, for the caller to time.
"""

import json
import sys

from timing import median_ms
from vtk_threads import describe_vtk, use_threads
from vtkmodules.vtkFiltersCore import vtkFlyingEdges3D
from vtkmodules.vtkIOImage import vtkNIFTIImageReader
from vtkmodules.vtkIOPLY import vtkPLYWriter


def main() -> None:
    use_threads()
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

    if len(sys.argv) > 3:
        writer = vtkPLYWriter()
        writer.SetInputConnection(mesher.GetOutputPort())
        writer.SetFileName(sys.argv[3])
        writer.SetFileTypeToBinary()
        writer.Write()

    result = {
        "peer": describe_vtk(),
        "ms": median_ms(extract, 7) if len(sys.argv) == 3 else None,
        "vertices": mesher.GetOutput().GetNumberOfPoints(),
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main()
