"""What counts as inside, and what the mesh's coordinates mean."""

import numpy as np
from meshes import read_3mf, read_glb
from support import CommandTest, ball, nifti

RANDOM = np.random.default_rng(5)
SOLID = ball(30, 8) > 0
NOISE = RANDOM.normal(0, 8, SOLID.shape)
CT = np.where(ball(30, 4) > 0, 900, np.where(SOLID, 40, -1000)) + NOISE


class Automatic(CommandTest):
    def choose(self, samples, *options):
        return self.result("mesh", self.write("a.nii", nifti(samples)), *options)

    def test_padding_is_left_out(self):
        tissue = np.where(SOLID, 40, -1000) + NOISE
        for kind, padding in [("i2", -3024), ("i2", -2000), ("i2", -32768), ("f4", -1e30)]:
            result = self.choose(np.where(ball(30, 13) > 0, tissue, padding).astype(kind))
            self.assertTrue(-900 < result["iso"] < -50, result)
            self.assertIn(f"padding of {padding:g}", result["iso_reason"])

    def test_outliers_are_left_out_in_slabs_too(self):
        for kind, value, count in [("u2", 65535, 1), ("u2", 9000, 20), ("f4", 1e20, 3)]:
            samples = (np.where(SOLID, 200, 50) + NOISE).astype(kind)
            samples[0, 0, :count] = value
            result = self.choose(samples)
            self.assertTrue(90 < result["iso"] < 160, result)
            self.assertIn(f"without {count} outlier", result["iso_reason"])
            self.assertEqual(self.choose(samples, "--max-memory", "60K")["iso"], result["iso"])

    def test_a_soft_mask_with_an_outlier_is_cut_halfway(self):
        samples = (100 + 25 * ball(30, 8)).clip(0, 200).astype("u2")
        samples[0, 0, 0] = 60000
        self.assertEqual(self.choose(samples)["iso"], 100)

    def test_a_small_bright_object_is_no_outlier(self):
        samples = 50 + NOISE
        samples[10:13, 10:13, 10:13] = 3000
        self.assertGreater(self.choose(samples.astype("i2"))["iso"], 100)

    def test_a_mask_gives_all_its_labels_and_says_so(self):
        labels = SOLID * np.repeat([1, 2, 117], 10)
        expected = self.choose(SOLID.astype("u1"))
        for kind in ["u1", "i4", "f4"]:
            self.assertEqual(self.choose(labels.astype(kind))["volume"], expected["volume"])
        self.assertIn("every label but 0", self.command("mesh", "a.nii").stdout)


class Given(CommandTest):
    def test_bone_and_skin(self):
        self.write("a.nii", nifti(CT.astype("i2")))
        for name, radius in [("bone", 4), ("skin", 8)]:
            bounds = self.result("mesh", "a.nii", "--iso", name)["bounds"]
            self.assert_near(bounds, [[14.5 - radius] * 3, [14.5 + radius] * 3], 0.3)

        self.write("b.nii", nifti((CT + 1100).astype("i2")))
        self.assertIn("Hounsfield", self.command("mesh", "b.nii", "--iso", "bone").stderr)

    def test_between_makes_a_shell(self):
        self.write("a.nii", nifti(-3 * ball(30, 0), scaling=(-2, 1)))
        shell = self.mesh("a.nii", "--between", "-71,-35")
        self.assert_watertight(shell)
        self.assert_near(shell.volume() / (4 / 3 * np.pi * (12**3 - 6**3)), 1, 0.01)
        self.refused("no sample lies between 5 and 6", "mesh", "a.nii", "--between", "5,6")
        self.refused("the lower one first", "mesh", "a.nii", "--between", "6,5", status=2)

    def test_several_labels_make_one_surface(self):
        self.write("a.nii", nifti((SOLID * np.repeat([1, 2, 117], 10)).astype("u1")))
        result = self.result("mesh", "a.nii", "--label", 1, "--label", 2)
        self.assertEqual([corner[0] for corner in result["bounds"]], [6.5, 19.5])
        self.assertNotIn("labels", result)


def nrrd(*lines):
    header = ["NRRD0004", "type: float", "dimension: 3", "sizes: 12 12 12", "encoding: raw"]
    return "\n".join([*header, "endian: little", *lines, "\n"]).encode() + ball().tobytes()


class Coordinates(CommandTest):
    def export(self, name, *options):
        self.command("mesh", "a.nrrd", "--iso", 0, "-o", name, *options)
        return self.folder / name

    def test_units_are_read_and_converted(self):
        for code, name, millimetres in [(1, "m", 1000), (2, "mm", 1), (3, "um", 0.001)]:
            content = bytearray(nifti(ball()))
            content[123] = code | 8
            own = self.result("mesh", self.write("a.nii", bytes(content)), "--iso", 0)
            converted = self.result("mesh", "a.nii", "--iso", 0, "--units", "mm")
            self.assertEqual((own["units"], converted["units"]), (name, "mm"))
            self.assert_near(np.divide(converted["bounds"], millimetres), own["bounds"], 1e-5)

    def test_axes_with_other_units_take_that_of_x(self):
        self.write("a.nrrd", nrrd("spacings: 1 0.1 1000", 'units: "mm" "cm" "microns"'))
        result = self.result("mesh", "a.nrrd", "--iso", 0)
        self.assertEqual(result["units"], "mm")
        self.assert_near(result["bounds"][1], [result["bounds"][1][0]] * 3, 1e-5)

    def test_headers_say_the_space(self):
        self.write("a.nrrd", nrrd("space: RAS"))
        for name in ["a.stl", "a.ply", "a.obj"]:
            self.assertIn(b" SPACE=RAS", self.export(name).read_bytes()[:80])
            self.assertIn(b" SPACE=LPS", self.export(name, "--space", "lps").read_bytes()[:80])
            self.assertNotIn(b"SPACE", self.export(name, "--space", "voxel").read_bytes()[:80])

    def test_a_glb_stands_upright_in_metres_with_its_vertices_unchanged(self):
        """The columns are the patient's left, superior and anterior."""
        for space, directions in [("RAS", [-1, 1]), ("LPS", [1, -1]), ("LAS", [1, 1])]:
            self.write("a.nrrd", nrrd(f"space: {space}"))
            document, [corners] = read_glb(self.export("a.glb"))
            mesh = self.mesh("a.nrrd", "--iso", 0)
            np.testing.assert_array_equal(corners, mesh.positions[mesh.triangles])

            matrix = np.reshape(document["nodes"][0]["matrix"], (4, 4)).T[:3, :3]
            patient = np.array([[directions[0], 0, 0], [0, 0, 1], [0, directions[1], 0]]).T
            self.assert_near(matrix @ patient, np.eye(3) / 1000, 1e-12)

    def test_3mf_states_a_unit_that_it_has(self):
        for unit, stated, scale in [
            ("m", "meter", 1),
            ("cm", "centimeter", 1),
            ("nm", "micron", 1e-3),
        ]:
            self.write("a.nrrd", nrrd(f"units: {unit} {unit} {unit}"))
            model, [corners] = read_3mf(self.export("a.3mf"))
            mesh = self.mesh("a.nrrd", "--iso", 0)
            self.assertEqual(model.get("unit"), stated)
            np.testing.assert_allclose(corners, scale * mesh.positions[mesh.triangles], 2e-7)
