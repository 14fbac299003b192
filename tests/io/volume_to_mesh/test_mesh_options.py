"""What `mesh` does between reading and writing, and what it writes."""

import json
import struct
import subprocess

import numpy as np
from meshes import count_crossings
from support import CommandTest, ball, nifti

CENTRE = 19.5


def radii(mesh):
    return np.linalg.norm(mesh.positions - CENTRE, axis=1)


class Levels(CommandTest):
    def test_the_summary_has_area_volume_and_bounds(self):
        self.write("a.nii", nifti(ball(40, 15), spacing=(2, 2, 2)))
        result = self.result("mesh", "a.nii", "--iso", 0)
        self.assert_near(result["area"] / (4 * np.pi * 30**2), 1, 0.005)
        self.assert_near(result["volume"] / (4 / 3 * np.pi * 30**3), 1, 0.005)
        self.assert_near(result["bounds"], [[9] * 3, [69] * 3], 0.05)
        self.assertIsNone(self.result("mesh", "a.nii", "--iso", -6)["volume"])
        self.assertGreater(self.result("mesh", "a.nii", "--iso", -6, "--closed")["volume"], 0)

    def test_the_default_iso_is_otsus(self):
        random = np.random.default_rng(3)
        samples = np.where(
            ball(30, 11) > 0, random.normal(170, 25, (30,) * 3), random.normal(60, 15, (30,) * 3)
        )
        samples = samples.clip(0, 255).astype("u1")

        def spread(level):
            return sum(
                part.size * part.var()
                for part in [samples[samples < level], samples[samples >= level]]
            )

        best = min(np.arange(70.5, 160), key=spread)
        self.assertEqual(self.result("mesh", self.write("a.nii", nifti(samples)))["iso"], best)
        scaled = self.write("b.nii", nifti(samples.astype("f4"), scaling=(-2, 10)))
        self.assert_near(self.result("mesh", scaled, "--iso", "auto")["iso"], 10 - 2 * best, 3)
        mask = self.write("c.nii", nifti(255 * (ball() > 0).astype("u1")))
        self.assertEqual(self.result("mesh", mask)["iso"], 127.5)

    def test_a_distance_field_is_solid_below(self):
        expected = self.mesh(self.write("a.nii", nifti(ball())), "--iso", 0, "--closed")
        found = self.mesh(
            self.write("b.nii", nifti(-ball())), "--iso", 0, "--closed", "--inside", "below"
        )
        np.testing.assert_array_equal(found.triangles, expected.triangles)
        self.assert_near(found.normals, expected.normals, 1e-6)

    def test_a_label_is_taken_alone_even_beyond_a_floats_digits(self):
        labels = np.zeros((6, 6, 12), "i8")
        for index in range(3):
            labels[2:4, 2:4, 1 + 3 * index : 4 + 3 * index] = 2**40 + index
        result = self.result("mesh", self.write("a.nii", nifti(labels)), "--label", 2**40 + 1)
        self.assertEqual(result["bounds"], [[3.5, 1.5, 1.5], [6.5, 3.5, 3.5]])
        self.refused("no sample has the label 5", "mesh", "a.nii", "--label", 5)
        self.refused("not both", "mesh", "a.nii", "--label", 5, "--iso", 1, status=2)

    def test_doubles_stay_on_their_side_of_the_iso_value(self):
        expected = self.mesh(self.write("a.nii", nifti(ball())), "--iso", 0).positions
        for base, unit in [(100, 1e-6), (1e12, 1), (1e-60, 1e-61), (1e60, 1e59)]:
            found = self.mesh(
                self.write("b.nii", nifti(base + unit * ball().astype("f8"))), "--iso", base
            )
            self.assert_near(found.positions, expected, 1e-3)

    def test_no_surface_is_an_error_that_says_why(self):
        self.write("a.nii", nifti(np.arange(27, dtype="u1").reshape(3, 3, 3), scaling=(-2, 4)))
        for iso in [5, -49]:
            self.refused(
                f"the iso value {iso} is outside the data, which run from -48 to 4",
                "mesh",
                "a.nii",
                "--iso",
                iso,
                "-o",
                "a.ply",
            )
        self.refused(
            "--closed gives their box", "mesh", self.write("b.nii", nifti(np.ones((2, 2, 2), "u1")))
        )
        self.assert_watertight(self.mesh("b.nii", "--iso", 0.5, "--closed"))
        self.refused("one sample thick", "mesh", self.write("c.nii", nifti(ball()[5:6])))
        self.assert_watertight(self.mesh("c.nii", "--closed"))
        self.refused(
            "no finite sample", "mesh", self.write("d.nii", nifti(np.full((2, 2, 2), np.nan)))
        )
        self.assertFalse((self.folder / "a.ply").exists())


class Edits(CommandTest):
    def test_the_largest_piece_is_kept(self):
        samples = ball(40, 12)
        expected = self.mesh(self.write("a.nii", nifti(samples)), "--iso", 0)
        samples[1, 1, 1] = samples[36:39, 36:39, 36:39] = 1
        found = self.mesh(self.write("b.nii", nifti(samples)), "--iso", 0, "--largest")
        np.testing.assert_array_equal(found.positions, expected.positions)
        np.testing.assert_array_equal(found.triangles, expected.triangles)

    def test_smoothing_takes_out_the_steps_and_keeps_the_volume(self):
        self.write("a.nii", nifti((ball(40, 15) > 0).astype("u1")))
        rough, smooth = self.mesh("a.nii"), self.mesh("a.nii", "--smooth", 20)
        self.assert_watertight(smooth)
        self.assertLess(radii(smooth).std(), 0.6 * radii(rough).std())
        self.assert_near(smooth.volume() / rough.volume(), 1, 0.01)
        self.assert_near(smooth.normals, (smooth.positions - CENTRE) / 15, 0.25)

    def test_a_smooth_ball_has_small_steps_and_its_volume_after_any_rounds(self):
        for radius in [10, 18]:
            rough = self.mesh(self.write("a.nii", nifti((ball(40, radius) > 0).astype("u1"))))
            for rounds in [10, 20, 300]:
                smooth = self.mesh("a.nii", "--smooth", rounds)
                a, b, c = (smooth.positions[smooth.triangles] - CENTRE).swapaxes(0, 1)
                normals, middles = np.cross(b - a, c - a), a + b + c
                sines = np.linalg.norm(np.cross(normals, middles), axis=1)
                angles = np.arctan2(sines, (normals * middles).sum(axis=1))
                self.assertLess(np.degrees(angles.mean()), 3.5)
                self.assert_near(smooth.volume() / rough.volume(), 1, 3e-4)

    def test_a_thread_and_a_speck_survive_smoothing(self):
        solid = ball(40, 6) > 0
        solid[20, 20, 2:38] = solid[3, 3, 3] = True
        rough = self.mesh(self.write("a.nii", nifti(solid.astype("u1"))))
        smooth = self.mesh("a.nii", "--smooth", 50)
        self.assertLess(np.linalg.norm(smooth.positions - rough.positions, axis=1).max(), 1.05)

        thread = (abs(rough.positions[:, 0] - 7) < 2) & (rough.positions[:, 1] > 10)
        self.assert_near(np.linalg.norm(smooth.positions[thread, 1:] - 20, axis=1), 0.5, 0.1)
        speck = (rough.positions < 5).all(axis=1)
        self.assert_near(np.linalg.norm(smooth.positions[speck] - 3, axis=1), 0.5, 0.01)

    def test_the_largest_piece_is_never_a_cavity(self):
        solid = np.ones((14, 14, 14), "u1")
        solid[2:12, 2:12:2, 2:12] = solid[6, 2:11, 6] = 0
        self.write("a.nii", nifti(solid))
        self.assert_near(self.mesh("a.nii", "--closed", "--largest").volume(), 13**3, 2)
        self.refused("only cavities", "mesh", "a.nii", "--largest")

    def test_small_pieces_and_cavities_are_dropped(self):
        samples = ball(40, 12)
        samples[2:7, 2:7, 2:7] = 1
        expected = self.mesh(self.write("a.nii", nifti(samples, (2, 2, 2))), "--iso", 0)
        samples[36:38, 36:38, 36:38], samples[20, 20, 20], samples[0, 39, 0] = 1, -1, 1
        found = self.mesh(
            self.write("b.nii", nifti(samples, (2, 2, 2))), "--iso", 0, "--min-volume", 100
        )
        np.testing.assert_array_equal(found.positions, expected.positions)
        self.refused("leaves nothing", "mesh", "b.nii", "--iso", 0, "--min-volume", 1e6)

    def test_simplifying_makes_no_crossings(self):
        """Thin shells close together are the hard case."""
        noise = np.random.default_rng(4).normal(0, 0.1, (26,) * 3)
        self.write("a.nii", nifti(np.cos(2 * ball(26, 0)) + noise))
        for ratio in [0.1, 0.03]:
            simple = self.mesh("a.nii", "--iso", 0.3, "--closed", "--simplify", ratio)
            corners = simple.positions[simple.triangles]
            self.assert_watertight(simple)
            self.assertEqual(count_crossings(corners), 0)
        self.assertGreater(count_crossings(np.concatenate([corners, corners + 0.4])), 0)

    def test_smoothing_leaves_the_rim_of_an_open_mesh(self):
        self.write("a.nii", nifti((ball(40, 15) > 0).astype("u1")[15:]))
        rough, smooth = self.mesh("a.nii"), self.mesh("a.nii", "--smooth", 5)
        np.testing.assert_array_equal(
            (rough.positions == smooth.positions).all(axis=1), rough.positions[:, 2] == 0
        )

    def test_simplifying_keeps_the_shape(self):
        self.write("a.nii", nifti(ball(40, 15)))
        whole, simple = (
            self.mesh("a.nii", "--iso", 0),
            self.mesh("a.nii", "--iso", 0, "--simplify", 0.1),
        )
        self.assert_watertight(simple)
        self.assert_near(len(simple.triangles) / len(whole.triangles), 0.1, 0.002)
        self.assert_near(simple.volume() / whole.volume(), 1, 0.03)
        self.assertEqual(len(simple.positions), len(simple.triangles) // 2 + 2)

    def test_an_open_mesh_can_be_simplified(self):
        self.write("a.nii", nifti(np.random.default_rng(2).random((15, 15, 15))))
        simple = self.mesh("a.nii", "--simplify", 0.3)
        edges = simple.triangles << 32 | np.roll(simple.triangles, 1, axis=1)
        self.assertEqual(len(np.unique(edges)), edges.size)
        self.assert_near(simple.areas().sum() / self.mesh("a.nii").areas().sum(), 1, 0.35)


class Files(CommandTest):
    def setUp(self):
        super().setUp()
        self.write(
            "a.nii", nifti(ball(), sform=[[0.3, 0, 0, -7.1], [0, -0.2, 0, 1e-3], [0, 0, 0.7, 99]])
        )
        self.expected = self.mesh("a.nii")
        self.corners = self.expected.positions[self.expected.triangles]

    def export(self, name):
        self.command("mesh", "a.nii", "-o", name)
        return (self.folder / name).read_bytes()

    def read_stl(self, data):
        facets = np.frombuffer(
            data, [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")], offset=84
        )
        self.assertEqual(struct.unpack_from("<I", data, 80)[0], len(facets))
        return facets

    def through_assimp(self, name):
        subprocess.run(
            ["assimp", "export", name, "back.stl", "-fstlb"],
            cwd=self.folder,
            check=True,
            capture_output=True,
        )
        return self.read_stl((self.folder / "back.stl").read_bytes())["corners"]

    def test_stl(self):
        facets = self.read_stl(self.export("A.STL"))
        np.testing.assert_array_equal(facets["corners"], self.corners)
        crossed = np.cross(
            self.corners[:, 1] - self.corners[:, 0], self.corners[:, 2] - self.corners[:, 0]
        )
        self.assert_near(facets["normal"], crossed / (2 * self.expected.areas()[:, None]), 1e-6)

    def test_obj_keeps_every_digit(self):
        rows = [
            line.replace("//", " ").split() for line in self.export("a.obj").decode().splitlines()
        ]
        found = {
            kind: np.array([row[1:] for row in rows if row[0] == kind], "f4")
            for kind in ["v", "vn", "f"]
        }
        np.testing.assert_array_equal(found["v"], self.expected.positions)
        np.testing.assert_array_equal(found["f"] - 1, self.expected.triangles.repeat(2, axis=1))
        self.assert_near(found["vn"], self.expected.normals, 1e-6)

    def test_glb_has_exact_lengths_and_bounds(self):
        data = self.export("a.glb")
        magic, version, length, text_length = struct.unpack_from("<4s3I", data)
        self.assertEqual((magic, version, length, text_length % 4), (b"glTF", 2, len(data), 0))
        document = json.loads(data[20 : 20 + text_length])
        self.assertEqual(document["buffers"], [{"byteLength": length - text_length - 28}])
        self.assertEqual(document["accessors"][0]["min"], list(self.expected.positions.min(axis=0)))

    def test_assimp_reads_each_format_back(self):
        for name in ["a.ply", "a.stl", "a.obj", "a.3mf"]:
            with self.subTest(name):
                self.export(name)
                self.assert_near(self.through_assimp(name), self.corners, 2e-5)

        self.export("a.glb")
        upright = self.corners[..., [0, 2, 1]] * [-1, 1, 1]
        self.assert_near(1000 * self.through_assimp("a.glb"), upright, 2e-5)

    def test_assimp_reads_a_ply_whose_data_begin_with_a_line_end(self):
        solid = np.ones((2, 2, 2), "u1")
        solid[1] = 0
        for byte in b"\n\r \t\0\f":
            (first,) = struct.unpack("<f", bytes([byte, 1, 128, 63]))
            mesh = self.mesh(
                self.write(
                    "b.nii", nifti(solid, sform=[[1, 0, 0, first], [0, 1, 0, 0], [0, 0, 1, 0]])
                )
            )
            self.assert_near(mesh.positions[0, 0], first, 1.2e-7)
            with self.subTest(byte):
                self.assert_near(self.through_assimp("out.ply"), mesh.positions[mesh.triangles], 0)

    def test_an_unknown_ending_is_wrong_usage(self):
        self.refused(
            "must end in .ply, .stl, .obj, .glb or .3mf", "mesh", "a.nii", "-o", "a.fbx", status=2
        )
