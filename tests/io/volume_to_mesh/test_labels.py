"""`mesh --labels`: a part for each label, all from one set of walls."""

from collections import Counter

import numpy as np
from meshes import CORE, count_crossings, read_3mf, read_glb
from support import CommandTest, Ply, ball, nifti

# Two halves of a ball, and a core in one of them.
HALVES = ((ball(24, 9) > 0) * np.where(np.arange(24) < 12, 3, 40)).astype("u1")
HALVES[10:14, 10:14, 6:9] = 200
NAMES = ["left & <right>", 'a/b "c"', "Löwe"]


def segmentation(layers, segments):
    """A .seg.nrrd. Each segment is a name, a colour, a layer and a value."""
    lines = ["NRRD0004", "type: uchar", "dimension: 4", "encoding: raw"]
    lines += ["sizes: {3} {2} {1} {0}".format(*layers.shape[1:], len(layers))]
    lines += ["kinds: list domain domain domain", "space: left-posterior-superior"]
    lines += ["space directions: none (1,0,0) (0,1,0) (0,0,1)"]
    for index, values in enumerate(segments):
        for key, value in zip(["Name", "Color", "Layer", "LabelValue"], values, strict=True):
            lines.append(f"Segment{index}_{key}:={value}")
    return "\n".join([*lines, "\n"]).encode() + np.moveaxis(layers, 0, -1).astype("u1").tobytes()


def facets_of(mesh):
    """Each triangle's corners, from the least one on."""
    for corners in mesh.positions[mesh.triangles].tolist():
        first = corners.index(min(corners))
        yield tuple(map(tuple, corners[first:] + corners[:first]))


class LabelTest(CommandTest):
    def parts(self, name, *options):
        words = ["mesh", name, "--labels", "all", "-o", "part_{label}.ply", *options]
        listed = self.result(*words)["labels"]
        parts = {each["label"]: Ply(self.folder / f"part_{each['label']}.ply") for each in listed}
        for each, mesh in zip(listed, parts.values(), strict=True):
            self.assertEqual(each["vertices"], len(mesh.positions))
            self.assertEqual(each["triangles"], len(mesh.triangles))
            self.assertAlmostEqual(each["volume"] / mesh.volume(), 1, 5)
        return parts

    def assert_parts_tile(self, parts, pieces=None):
        """Each is watertight by position too. Without their shared walls, so is their union."""
        for mesh in parts.values():
            self.assert_watertight(mesh)
            self.assertEqual(len(np.unique(mesh.positions, axis=0)), len(mesh.positions))

        facets = Counter(facet for mesh in parts.values() for facet in facets_of(mesh))
        self.assertEqual(max(facets.values()), 1)
        outer = [(a, b, c) for a, b, c in facets if (a, c, b) not in facets]
        edges = {edge for a, b, c in outer for edge in [(a, b), (b, c), (c, a)]}
        self.assertEqual(edges, {(b, a) for a, b in edges})
        if pieces:
            corners = {corner for facet in outer for corner in facet}
            self.assertEqual(len(corners) - len(outer) // 2, 2 * pieces)
        self.assertEqual(count_crossings(np.array(list({tuple(sorted(f)) for f in facets}))), 0)


class Walls(LabelTest):
    def test_boxes_have_the_faces_of_their_voxels(self):
        labels = np.zeros((4, 5, 9), "i2")
        labels[1:, 1:4, :3], labels[1:, 1:4, 3:8] = -5, 300
        sform = [[-2, 0, 0, 100], [0, 1, 0, 0], [0, 0, 0.5, 0]]
        parts = self.parts(self.write("a.nii", nifti(labels, sform=sform)))
        self.assertEqual(list(parts), [-5, 300])
        self.assert_near([mesh.volume() for mesh in parts.values()], [27, 45], 1e-9)
        self.assertEqual(parts[-5].positions.min(axis=0).tolist(), [95, 0.5, 0.25])
        self.assertEqual(parts[-5].positions.max(axis=0).tolist(), [101, 3.5, 1.75])
        self.assert_parts_tile(parts, 1)

    def test_noise_tiles_whatever_is_done_to_it(self):
        for count in [1, 2, 6]:
            labels = np.random.default_rng(count).integers(0, count + 1, (5, 6, 7))
            self.write("a.nii", nifti(labels.astype("u1")))
            for options in [[], ["--smooth", 10], ["--simplify", 0.5], ["--min-volume", 3]]:
                with self.subTest((count, options)):
                    self.assert_parts_tile(self.parts("a.nii", *options))

    def test_smooth_parts_keep_their_volumes_and_leave_no_gap(self):
        self.write("a.nii", nifti(HALVES))
        for options, tolerance in [([], 0.003), (["--simplify", 0.3], 0.03)]:
            parts = self.parts("a.nii", "--smooth", 20, *options)
            self.assert_parts_tile(parts, 1)
            for label, mesh in parts.items():
                self.assert_near(mesh.volume() / (label == HALVES).sum(), 1, tolerance)
            self.assertLess(parts[3].areas().sum(), 0.85 * self.parts("a.nii")[3].areas().sum())

    def test_slabs_and_the_reference_give_the_same_bytes(self):
        self.write("a.nii.gz", nifti(np.pad(HALVES, [(40, 40), (100, 100), (100, 100)])))
        files = set()
        for options in [[], ["--backend", "reference"], ["--max-memory", "4M"]]:
            result = self.result("mesh", "a.nii.gz", "--labels", "all", "-o", "a.glb", *options)
            files.add((self.folder / "a.glb").read_bytes())
        self.assertGreater(result["slabs"], 10)
        self.assertEqual(len(files), 1)
        self.refused("--max-memory", "mesh", "a.nii.gz", "--labels", "all", "--max-memory", "200K")

    def test_pieces_are_dropped_from_each_part(self):
        labels = HALVES.copy()
        labels[0, 0, 0] = labels[23, 23, 23] = 40
        labels[0, 0, 5] = 9
        self.write("a.nii", nifti(labels))
        self.assertEqual(list(self.parts("a.nii", "--min-volume", 2)), [3, 40, 200])
        largest = self.parts("a.nii", "--largest")
        self.assert_near(largest[40].volume(), (HALVES == 40).sum(), 1e-6)
        self.assert_near(largest[3].volume(), (HALVES == 3).sum() + 48, 1e-6)


class Values(LabelTest):
    def labels(self, *words):
        return [each["label"] for each in self.result("mesh", *words)["labels"]]

    def test_ten_thousand_wide_labels_keep_every_digit(self):
        numbers = np.arange(10000, dtype="u8").reshape(20, 25, 20)
        for kind, first in [("u4", 2**32 - 10000), ("i8", -(2**63)), ("u8", 2**64 - 10000)]:
            self.write("a.nii", nifti(numbers.astype(kind) + np.array(first, kind)))
            expected = list(range(first, first + 10000))
            self.assertEqual(self.labels("a.nii", "--labels", "all"), expected)
        self.assertEqual(self.labels("a.nii", "--labels", 2**64 - 2), [2**64 - 2])
        self.assertEqual(self.result("mesh", "a.nii", "--label", 2**64 - 1300)["vertices"], 5)

    def test_every_value_of_a_byte_can_be_a_label(self):
        self.write("a.nii", nifti(np.arange(256, dtype="u1").reshape(4, 8, 8)))
        self.assertEqual(self.labels("a.nii", "--labels", "0-255"), list(range(256)))

    def test_a_list_chooses_and_says_what_is_missing(self):
        self.write("a.nii", nifti(HALVES))
        self.assertEqual(self.labels("a.nii", "--labels", "200,1-5"), [3, 200])
        self.assertIn("label 7", self.command("mesh", "a.nii", "--labels", "3,7").stderr)
        self.refused("no sample has one of the labels 7-9", "mesh", "a.nii", "--labels", "7-9")
        self.refused("such as 1,2,5-9", "mesh", "a.nii", "--labels", "5-1", status=2)
        self.refused("not both", "mesh", "a.nii", "--labels", "all", "--iso", 1, status=2)
        self.refused("not both", "mesh", "a.nii", "--labels", "all", "--label", 1, status=2)

    def test_scaled_labels_are_found_and_a_scan_is_refused(self):
        stretched = np.round(HALVES * (65535 / 200) - 32768).astype("i2")
        self.write("a.nii", nifti(stretched, scaling=(200 / 65535, 32768 * 200 / 65535)))
        self.assertEqual(self.labels("a.nii", "--labels", "all"), [3, 40, 200])
        self.write("b.nii", nifti(ball()))
        self.refused("labels are whole numbers", "mesh", "b.nii", "--labels", "all")


class Files(LabelTest):
    """The second layer has a ball with the value that the first half has too."""

    def setUp(self):
        super().setUp()
        layers = np.array([np.where(HALVES == 200, 3, HALVES), 3 * (ball(24, 5) > 0)])
        self.colors = [[1, 0, 0], [0, 0.2, 1], [0.6, 0.6, 0]]
        colors = [" ".join(map(str, color)) for color in self.colors]
        segments = zip(NAMES, colors, [0, 0, 1], [3, 40, 3], strict=True)
        self.write("a.seg.nrrd", segmentation(layers, segments))
        self.expected = [
            mesh.positions[mesh.triangles] for mesh in self.parts("a.seg.nrrd").values()
        ]

    def export(self, name):
        self.command("mesh", "a.seg.nrrd", "--labels", "all", "-o", name)
        return self.folder / name

    def assert_same_corners(self, found):
        for own, expected in zip(found, self.expected, strict=True):
            np.testing.assert_array_equal(own, expected)

    def test_layers_overlap_and_have_their_names(self):
        listed = self.result("mesh", "a.seg.nrrd", "--labels", "all", "--smooth", 5)["labels"]
        self.assertEqual([each["name"] for each in listed], NAMES)
        self.assertEqual([each["label"] for each in listed], [3, 40, 41])
        self.assert_near(listed[2]["volume"] / (ball(24, 5) > 0).sum(), 1, 0.002)

    def test_a_file_for_each_name(self):
        (self.folder / "out").mkdir()
        self.export("out/{name}.stl")
        names = {path.name for path in (self.folder / "out").iterdir()}
        self.assertEqual(names, {"left & _right_.stl", "a_b _c_.stl", "Löwe.stl"})

        segments = [("../Bone", "1 1 1", 0, 3), ("../bone", "1 1 1", 0, 40)]
        self.write("a.seg.nrrd", segmentation(HALVES[None], segments))
        self.export("{name}.stl")
        names = {path.name for path in self.folder.glob("*.stl")}
        self.assertEqual(names, {"_._Bone_3.stl", "_._bone_40.stl", "label_200.stl"})

    def test_a_format_without_parts_needs_a_pattern(self):
        words = ["mesh", "a.seg.nrrd", "--labels"]
        self.refused("put {label} or {name}", *words, "all", "-o", "a.stl", status=2)
        self.refused("cannot write it", *words, "all", "-o", "none/{label}.stl")
        self.assert_watertight(self.mesh("a.seg.nrrd", "--labels", 41))

    def test_glb(self):
        document, corners = read_glb(self.export("a.glb"))
        self.assert_same_corners(corners)
        children = [document["nodes"][index] for index in document["nodes"][0]["children"]]
        self.assertEqual([node["name"] for node in children], NAMES)
        color = document["materials"][1]["pbrMetallicRoughness"]["baseColorFactor"]
        self.assert_near(color, [0, 0.0331, 1, 1], 1e-4)

    def test_3mf(self):
        model, corners = read_3mf(self.export("a.3mf"))
        self.assert_same_corners(corners)
        objects = list(model.iter(CORE + "object"))
        colors = [each.get("displaycolor") for each in model.iter(CORE + "base")]
        self.assertEqual([each.get("name") for each in objects], NAMES)
        self.assertEqual(
            [colors[int(each.get("pindex"))] for each in objects], ["#FF0000", "#0033FF", "#999900"]
        )
        built = [each.get("objectid") for each in model.iter(CORE + "item")]
        self.assertEqual(built, [each.get("id") for each in objects])

    def test_obj(self):
        rows = [line.split(" ", 1) for line in self.export("a.obj").read_text().splitlines()]
        self.assertEqual([rest for kind, rest in rows if kind == "o"], NAMES)
        self.assertIn(["mtllib", "a.mtl"], rows)
        self.assertIn(["usemtl", "label_40"], rows)
        self.assertIn("newmtl label_40\nKd 0 0.2 1\n", (self.folder / "a.mtl").read_text())

        positions = np.array([rest.split() for kind, rest in rows if kind == "v"], "f4")
        faces = [rest.replace("//", " ").split()[::2] for kind, rest in rows if kind == "f"]
        np.testing.assert_array_equal(
            positions[np.array(faces, "i8") - 1], np.concatenate(self.expected)
        )
