"""FastNoiseSIMD's three Perlin samples at 2^20 points. It moves no particle."""

import json
from importlib.metadata import version

import numpy as np
import pyfastnoisesimd as fastnoise
from timing import THREADS, median_ms

COUNT = 1 << 20


def main() -> None:
    points = fastnoise.empty_coords(COUNT)
    points[:] = np.random.default_rng(1).uniform(-10, 10, points.shape)
    channels = [fastnoise.Noise(seed=seed, numWorkers=THREADS) for seed in (1, 2, 3)]
    for channel in channels:
        channel.noiseType = fastnoise.NoiseType.Perlin
        channel.frequency = 0.5

    def sample() -> list[np.ndarray]:
        return [channel.genFromCoords(points) for channel in channels]

    milliseconds = median_ms(sample, 30)
    count = int(np.isfinite(np.sum(sample(), axis=0)).sum())
    peer = f"pyfastnoisesimd {version('pyfastnoisesimd')}"
    print(json.dumps({"peer": peer, "ms": milliseconds, "count": count}))


if __name__ == "__main__":
    main()
