"""Files that others wrote, in the folder that MARCHWIND_TEST_DATA names."""

import json
import os
import unittest
from pathlib import Path

from support import CommandTest

DATA = Path(os.environ.get("MARCHWIND_TEST_DATA", "missing")).resolve()
VOLUMES = DATA / "volumes"


class RealVolumes(CommandTest):
    @classmethod
    def setUpClass(cls):
        if not VOLUMES.is_dir():
            raise unittest.SkipTest("MARCHWIND_TEST_DATA is not set")

    def test_each_volume_gives_its_known_vertices(self):
        for name, expected in json.loads((VOLUMES / "expected.json").read_text()).items():
            if ".nii" not in name:
                continue
            with self.subTest(name):
                positions = self.mesh(VOLUMES / name, "--iso", expected["iso"]).positions
                self.assertEqual(len(positions), expected["vertices"])
                # Figures have three decimals, and vertices keep 0.001 of an edge off the corners.
                for measure in ["min", "max", "mean"]:
                    self.assert_near(getattr(positions, measure)(axis=0), expected[measure], 0.005)
