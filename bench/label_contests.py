"""Meshing every label of an atlas."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from contest import HERE, Contest, Result, run, run_whole

ATLAS = Path("/usr/share/mricron/templates/aal.nii.gz")


def agree(ours: Result, theirs: Result) -> bool:
    """The sides differ where a label touches itself only along an edge."""
    return bool(
        len(ours["labels"]) == theirs["labels"]
        and abs(ours["triangles"] / theirs["triangles"] - 1) < 0.02
    )


def label_contests(build: Path, scratch: Path) -> Iterator[Contest]:
    python = build / "peers/bin/python"
    words = [build / "marchwind", "mesh", ATLAS, "--labels", "all", "--json"]

    def extract() -> Result:
        result = run(*words, "--repeat", 15)
        return result | {"ms": result["extract_ms"]}

    def fresh_folder() -> Path:
        shutil.rmtree(scratch / "parts", ignore_errors=True)
        (scratch / "parts").mkdir()
        return scratch / "parts"

    def whole() -> Result:
        run(*words)  # Warms the kernel cache.
        return run_whole(*words, "-o", fresh_folder() / "{label}.ply")

    def zmesh(_: Result) -> Result:
        return run_whole(python, HERE / "zmesh_labels.py", ATLAS, fresh_folder())

    def surface_nets(_: Result) -> Result:
        return run(python, HERE / "vtk_labels.py", ATLAS)

    yield Contest("labels aal", extract, [surface_nets], agree)
    yield Contest("labels, command", whole, [zmesh], agree)
