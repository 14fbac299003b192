"""Meshes 1300³ 8-bit samples, over 2³¹ of them, to PLY, and prints the peak memory.

It needs 6 GB of disk in the build folder, and no peers.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from contest import run_whole

SIDE = 1300
LEVEL = 128
LIMIT = "768M"


def write_gyroid(path: Path) -> int:
    """Four periods a side. Returns NumPy's count of the edges that cross the level."""
    angles = np.arange(SIDE) * 8 * np.pi / SIDE
    sines, cosines = np.sin(angles).astype("f4"), np.cos(angles).astype("f4")
    base = np.outer(cosines, sines)

    cut, below = 0, None
    with path.open("wb") as file:
        for z in range(SIDE):
            field = base + (sines * cosines[z])[:, None] + sines[z] * cosines
            plane = (LEVEL + 80 * field).astype("u1")
            file.write(plane.tobytes())

            inside = plane >= LEVEL
            cut += np.count_nonzero(np.diff(inside, axis=0)) + np.count_nonzero(np.diff(inside))
            cut += 0 if below is None else np.count_nonzero(inside != below)
            below = inside
    return int(cut)


def main() -> None:
    build = Path(sys.argv[1])
    with tempfile.TemporaryDirectory(dir=build) as scratch:
        volume, mesh = Path(scratch, "gyroid.raw"), Path(scratch, "gyroid.ply")
        expected = write_gyroid(volume)
        result = run_whole(
            *[build / "marchwind", "mesh", volume, "--dims", SIDE, SIDE, SIDE, "--type", "uint8"],
            *["--iso", LEVEL - 0.5, "--max-memory", LIMIT, "-o", mesh, "--json"],
        )
        if result["vertices"] != expected:
            sys.exit(f"the mesh has {result['vertices']} vertices, but {expected} edges are cut")

        print(f"{SIDE**3:,} samples, --max-memory {LIMIT}, on {result['device']}")
        gigabytes = mesh.stat().st_size / 1e9
        print(f"{result['vertices']:,} vertices in {result['slabs']} slabs, {gigabytes:.2f} GB")
        print(f"{result['ms'] / 1000:.1f} s in all, {result['extract_ms'] / 1000:.1f} s extracting")
        print(f"peak memory {result['peak_mib']:.0f} MiB")


if __name__ == "__main__":
    main()
