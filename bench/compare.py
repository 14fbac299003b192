"""Runs Marchwind and its peers in turn, and prints how many times as fast Marchwind is."""

import argparse
import json
import statistics
import struct
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from cloth_contests import xpbd_contests
from contest import HERE, Contest, Result, run, run_whole
from garment_contests import garment_contests
from label_contests import label_contests
from storm import storm_contest

HEAD_SCAN = Path("/usr/share/mricron/templates/ch2better.nii.gz")


def write_gyroid(path: Path, side: int) -> None:
    """Four periods a side, as floats in a NIfTI file."""
    header = bytearray(352)
    struct.pack_into("<i", header, 0, 348)
    struct.pack_into("<8h", header, 40, 3, side, side, side, 1, 1, 1, 1)
    struct.pack_into("<2h", header, 70, 16, 32)
    struct.pack_into("<9f", header, 76, *[1] * 8, 352)
    header[344:348] = b"n+1\0"

    angles = np.arange(side) * 8 * np.pi / side
    sines, cosines = np.sin(angles).astype("f4"), np.cos(angles).astype("f4")
    with path.open("wb") as file:
        file.write(header)
        for z in range(side):
            plane = np.outer(cosines, sines) + (sines * cosines[z])[:, None] + sines[z] * cosines
            file.write(plane.tobytes())


def same_vertices(a: Result, b: Result) -> bool:
    return bool(a["vertices"] == b["vertices"])


def mesh_contest(build: Path, name: str, volume: Path, iso: float) -> Contest:
    def ours() -> Result:
        result = run(build / "marchwind", "mesh", volume, "--iso", iso, "--repeat", 15, "--json")
        return result | {"ms": result["extract_ms"]}

    def peer(python: object) -> Callable[[Result], Result]:
        return lambda _: run(python, HERE / "vtk_mesh.py", volume, iso)

    peers = [peer("/usr/bin/python3"), peer(build / "peers/bin/python")]
    return Contest(name, ours, peers, same_vertices)


def command_contest(build: Path, scratch: Path) -> Contest:
    """From the compressed scan to a PLY file, starting the process included."""

    def fresh_output() -> Path:
        (scratch / "brain.ply").unlink(missing_ok=True)
        return scratch / "brain.ply"

    def ours() -> Result:
        words = [build / "marchwind", "mesh", HEAD_SCAN, "--iso", 80.5, "--json"]
        run(*words)  # Warms the kernel cache.
        return run_whole(*words, "-o", fresh_output())

    def peer(python: object) -> Callable[[Result], Result]:
        return lambda _: run_whole(python, HERE / "vtk_mesh.py", HEAD_SCAN, 80.5, fresh_output())

    peers = [peer("/usr/bin/python3"), peer(build / "peers/bin/python")]
    return Contest("whole command", ours, peers, same_vertices)


def start_contest(build: Path, scratch: Path) -> Contest:
    """A small volume, whose time is mostly that of starting. Each side is the median of 15."""

    def median_of(*command: object) -> Result:
        results = []
        for _ in range(16):
            (scratch / "small.ply").unlink(missing_ok=True)
            results.append(run_whole(*command))
        return sorted(results[1:], key=lambda result: result["ms"])[7]

    write_gyroid(scratch / "small.nii", 64)
    words = ["mesh", scratch / "small.nii", "--iso", 0, "-o", scratch / "small.ply", "--json"]
    return Contest(
        "start, mesh 64",
        lambda: median_of(build / "marchwind", *words),
        [lambda _: median_of(build / "peers/minimal", scratch / "minimal.binary")],
        lambda a, b: bool(a["vertices"] > 0 and b["result"] == 1),
    )


def bench_row(build: Path, name: str) -> Result:
    row: Result = run(build / "marchwind", "bench", "--only", name, "--json")["rows"][0]
    fastest: Result = min(row["runs"][1:], key=lambda each: each["ms"])
    return row | fastest


def cloth_contest(build: Path, scratch: Path) -> Contest:
    """The peers first swing a small sheet for a while, which must end where ours does."""
    scene = scratch / "sheet.json"
    scene.write_text(
        json.dumps({"objects": [{"type": "cloth", "grid": [24, 24], "pins": [0, 23]}]})
    )

    def ours() -> Result:
        swung = run(build / "marchwind", "run", scene, "--seconds", 0.5, "--json")
        return bench_row(build, "cloth rk4 256") | {
            "centroid": swung["objects"]["cloth"]["centroid"]
        }

    def peer(script: str, *words: str) -> Callable[[Result], Result]:
        return lambda own: run(build / "peers/bin/python", HERE / script, own["substeps"], *words)

    def agree(a: Result, b: Result) -> bool:
        return bool(np.allclose(a["centroid"], b["centroid"], rtol=0, atol=1e-3))

    peers = [
        peer("taichi_cloth.py", "six"),
        peer("taichi_cloth.py", "twelve"),
        peer("warp_cloth.py"),
    ]
    return Contest("cloth rk4 256", ours, peers, agree)


def particle_contest(build: Path) -> Contest:
    return Contest(
        "particles perlin",
        lambda: bench_row(build, "particles perlin"),
        [
            lambda _: run(build / "peers/stb_particles"),
            lambda _: run(build / "peers/bin/python", HERE / "fastnoise_particles.py"),
        ],
        lambda a, b: int(a["size"].split()[0].replace(",", "")) == int(b["count"]),
    )


def smoothing_contest(build: Path) -> Contest:
    def peer(python: object) -> Callable[[Result], Result]:
        return lambda _: run(python, HERE / "vtk_smooth.py", 1024, 20)

    return Contest(
        "smoothing",
        lambda: bench_row(build, "smoothing"),
        [peer("/usr/bin/python3"), peer(build / "peers/bin/python")],
        lambda a, b: int(a["size"].split()[0].replace(",", "")) == int(b["vertices"]),
    )


def dig_contest(build: Path) -> Contest:
    def peer(python: object, way: str) -> Callable[[Result], Result]:
        return lambda _: run(python, HERE / "vtk_dig.py", way)

    pythons = ["/usr/bin/python3", build / "peers/bin/python"]
    return Contest(
        "terrain dig 512",
        lambda: bench_row(build, "terrain dig 512"),
        [peer(python, way) for way in ("apart", "together") for python in pythons],
        lambda a, b: int(a["size"].split()[0]) == int(b["chunks"]),
    )


def contests(build: Path, scratch: Path, only: str) -> Iterator[Contest]:
    yield mesh_contest(build, "mesh ch2better", HEAD_SCAN, 80.5)
    for side in (256, 512):
        name = f"mesh gyroid {side}"
        if only in name:
            write_gyroid(scratch / "gyroid.nii", side)
            yield mesh_contest(build, name, scratch / "gyroid.nii", 0)
    yield command_contest(build, scratch)
    yield start_contest(build, scratch)
    yield from label_contests(build, scratch)
    yield smoothing_contest(build)
    yield dig_contest(build)
    yield cloth_contest(build, scratch)
    yield from xpbd_contests(build, scratch)
    yield from garment_contests(build, scratch)
    yield particle_contest(build)
    yield storm_contest(build, scratch)


def play(contest: Contest, rounds: int) -> list[Result]:
    """Ratios are taken within a round, so that a busy machine slows both sides alike."""
    pairs: list[list[tuple[Result, Result]]] = [[] for _ in contest.peers]
    for _ in range(rounds):
        own = contest.ours()
        for peer, results in zip(contest.peers, pairs, strict=True):
            theirs = peer(own)
            if not contest.agree(own, theirs):
                sys.exit(f"{contest.name}: the results differ:\n{own}\n{theirs}")
            results.append((own, theirs))

    return [
        {
            "work": contest.name,
            "peer": results[0][1]["peer"],
            "ours_ms": statistics.median(a["ms"] for a, _ in results),
            "peer_ms": statistics.median(b["ms"] for _, b in results),
            "ratio": statistics.median(b["ms"] / a["ms"] for a, b in results),
        }
        | {
            f"{side}_peak_mib": max(pair[index]["peak_mib"] for pair in results)
            for index, side in enumerate(["ours", "peer"])
            if "peak_mib" in results[0][index]
        }
        | {
            f"{side}_{key}": results[0][index][key]
            for index, side in enumerate(["ours", "peer"])
            for key in ["mean_stretch", "worst_stretch"]
            if key in results[0][index]
        }
        for results in pairs
    ]


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/peers", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--only", default="", help="run the work whose name holds this text")
    parser.add_argument("--rounds", type=int, default=5, help="turns for each side (default 5)")
    parser.add_argument("--json", action="store_true", help="print a line of JSON for each row")
    asked = parser.parse_args()

    if not asked.json:
        print(f"{'work':20}{'peer':32}{'ours, ms':>10}{'peer, ms':>10}{'ratio':>8}")
    with tempfile.TemporaryDirectory() as scratch:
        for contest in contests(asked.build, Path(scratch), asked.only):
            for row in play(contest, asked.rounds) if asked.only in contest.name else []:
                line = "{work:20}{peer:32}{ours_ms:10.2f}{peer_ms:10.2f}{ratio:7.2f}x".format(**row)
                if "ours_peak_mib" in row:
                    line += "   peak {ours_peak_mib:.0f} MiB, {peer_peak_mib:.0f} MiB".format(**row)
                if "ours_mean_stretch" in row:
                    line += "   stretch {ours_mean_stretch:.2%}, {peer_mean_stretch:.2%}".format(
                        **row
                    )
                print(json.dumps(row) if asked.json else line, flush=True)


if __name__ == "__main__":
    main()
