"""Files that others wrote, in the folder that MARCHWIND_TEST_DATA names."""

import json
import os
import unittest
from pathlib import Path

import numpy as np
from support import CommandTest, Ply

DATA = Path(os.environ.get("MARCHWIND_TEST_DATA", "missing")).resolve()
VOLUMES = DATA / "volumes"


class RealVolumes(CommandTest):
    @classmethod
    def setUpClass(cls):
        if not VOLUMES.is_dir():
            raise unittest.SkipTest("MARCHWIND_TEST_DATA is not set")

    def test_each_volume_gives_its_known_vertices(self):
        for name, expected in json.loads((VOLUMES / "expected.json").read_text()).items():
            with self.subTest(name):
                result = self.result(
                    "mesh", VOLUMES / name, "--iso", expected["iso"], "-o", "a.ply"
                )
                positions = Ply(self.folder / "a.ply").positions
                self.assertEqual(result["dims"], expected["dims"])
                self.assertEqual(len(positions), expected["vertices"])
                # Figures have three decimals, and vertices keep 0.001 of an edge off the corners.
                for measure in ["min", "max", "mean"]:
                    self.assert_near(getattr(positions, measure)(axis=0), expected[measure], 0.005)

    def test_a_head_is_the_same_in_either_handedness(self):
        left, right = (
            self.mesh(VOLUMES / f"avg152T1_{side}_nifti.nii.gz", "--iso", 98.5, "--closed")
            for side in ["LR", "RL"]
        )
        self.assertGreater(left.volume(), 1e6)
        self.assert_near(right.volume() / left.volume(), 1, 1e-3)
        self.assert_near(right.normals.mean(axis=0), left.normals.mean(axis=0), 1e-5)
        self.assert_near(np.sort(right.positions, axis=0), np.sort(left.positions, axis=0), 1e-4)

    def test_nans_are_counted_and_leave_a_valid_surface(self):
        done = self.command("mesh", VOLUMES / "resampled_anat_moved.nii", "--closed", "-o", "a.ply")
        self.assertIn("153 samples are NaN", done.stderr)
        self.assert_watertight(Ply(self.folder / "a.ply"))

    def test_what_is_no_scalar_volume_is_refused(self):
        for name, cause in [
            ("complex32.nii", "complex"),
            ("3D.nii", "RGB"),
            ("test2d_ascii.nrrd", "2 dimensions"),
            ("BallBinary30x30x30_byteskip_minus_five.nhdr", "byte skip, -5, is invalid"),
        ]:
            self.refused(cause, "mesh", VOLUMES / name)

    def test_a_tilted_ct_has_each_slice_in_its_place(self):
        positions = self.mesh(DATA / "dicom/tilted_phantom", "--iso", 300.5).positions
        self.assertEqual(len(positions), 560482)
        self.assert_near(positions.min(axis=0), [-110.336, 14.373, 664.124], 0.002)
        self.assert_near(positions.max(axis=0), [101.150, 218.137, 843.143], 0.002)
        self.assert_near(positions.mean(axis=0), [-4.082, 115.820, 761.708], 0.002)

    def test_the_layers_of_a_segmentation_are_parts(self):
        path = VOLUMES / "SegmentationOverlapping.seg.nrrd"
        listed = self.result("mesh", path, "--labels", "all", "-o", "{name}.ply")["labels"]
        self.assertEqual((len(listed), listed[0]["name"]), (8, "ribs"))
        self.assert_watertight(Ply(self.folder / "overlapping sphere.ply"))

    def test_voxel_art_is_closed_and_placed_by_its_scene_graph(self):
        for name, bounds in [
            ("single-voxel-with-material.vox", [[0, 0, 0], [1, 1, 1]]),
            ("axes.vox", [[-20, -16, 0], [240, 249, 199]]),
            ("test_groups.vox", [[6, -3, 0], [90, 5, 48]]),
        ]:
            with self.subTest(name):
                self.assertEqual(
                    self.result("mesh", DATA / "voxels" / name, "-o", "a.ply")["bounds"], bounds
                )
                self.assert_watertight(Ply(self.folder / "a.ply"))
