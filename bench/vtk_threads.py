"""What the scripts for VTK share."""

from timing import THREADS
from vtkmodules.vtkCommonCore import vtkSMPTools, vtkVersion


def use_threads() -> None:
    """pip's build starts with a back end that has only one."""
    threads = vtkSMPTools()
    if threads.GetBackend() == "Sequential":
        threads.SetBackend("STDThread")
    threads.Initialize(THREADS)


def describe_vtk() -> str:
    return f"VTK {vtkVersion.GetVTKVersion()} ({vtkSMPTools().GetBackend()})"
