"""A storm of particles against Taichi: curl noise, births, and bounces on hills."""

import json
import struct
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from contest import HERE, Contest, Result, run
from numpy.typing import NDArray

COUNT = 1 << 20
STEP, FILLING_STEPS, TIMED_STEPS = 1 / 60, 120, 20
HILLS: dict[str, Any] = {
    "size": [128, 64, 128],
    "voxel": 0.25,
    "origin": [-16, -8, -16],
    "generator": "hills",
    "relief": 2,
    "caves": 0,
}
STORM: dict[str, Any] = {
    "shape": "box",
    "position": [0, 4, 0],
    "box": [20, 1, 20],
    "rate": COUNT / 2,
    "lifetime": 2,
    "speed": 1,
    "spread": 60,
    "drag": 2,
    "wind": [0, 0, 1],
    "noise": "curl",
    "noise_size": 2,
    "noise_speed": 0.2,
    "collision": "bounce",
    "bounce": 0.5,
    "friction": 0.2,
    "thickness": 0.01,
}


def read_depths(path: Path) -> NDArray[np.int16]:
    """A terrain file's samples, by Z, Y and X."""
    whole = path.read_bytes()
    size = struct.unpack_from("<3i", whole, 12)
    nx, ny, nz = (side // 16 + 1 for side in size)
    body = zlib.decompress(whole[64:-4])
    kinds = np.frombuffer(body, "u1", nx * ny * nz)
    start = kinds.size + 4 * (size[0] + 1) * (size[2] + 1)

    bricks = np.where(kinds == 1, 3 * 8192, -3 * 8192).astype("i2")[:, None].repeat(4096, axis=1)
    bricks[kinds == 2] = (
        np.frombuffer(body, "<i2", offset=start).cumsum(dtype="i2").reshape(-1, 4096)
    )
    rows = bricks.reshape(nz, ny, nx, 16, 16, 16).transpose(0, 3, 1, 4, 2, 5)
    return rows.reshape(16 * nz, 16 * ny, 16 * nx)


def storm_contest(build: Path, scratch: Path) -> Contest:
    """Both sides draw the same random numbers, so their particles must end in the same places."""
    scene, state = scratch / "storm.json", scratch / "storm.state"
    objects = [{"type": "terrain"} | HILLS, {"type": "emitter"} | STORM]

    def ours() -> Result:
        scene.write_text(json.dumps({"step": STEP, "objects": objects}))
        words = [build / "marchwind", "run", scene, "--json", "--seconds"]
        run(*words, FILLING_STEPS * STEP, "--save", state, "--terrains", scratch)
        timed = run(*words, (FILLING_STEPS + TIMED_STEPS) * STEP, "--resume", state, "--timed")
        return {"ms": timed["step_ms"]} | dict(timed["objects"]["emitter"])

    def agree(a: Result, b: Result) -> bool:
        return bool(np.allclose(a["centroid"], b["centroid"], rtol=0, atol=1e-3))

    words = [build / "peers/bin/python", HERE / "taichi_storm.py", scratch / "terrain.terrain"]
    return Contest("particles storm", ours, [lambda _: run(*words)], agree)
