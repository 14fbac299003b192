"""DICOM, however it is stored, ordered and placed."""

import io
import zipfile

import numpy as np
import pydicom.uid
from dicom_files import ENHANCED_CT, PATIENT, encode, item, slices
from support import Ply
from volumes import ISO, OTHER, VOLUME, FormatTest, crossings

SHORTS = VOLUME.astype("i2")


class DicomTest(FormatTest):
    def write_series(self, folder, files, prefix="IM"):
        """The names are in another order than the slices."""
        for index, content in enumerate(files):
            self.write(f"{folder}/{prefix}{index * 7 % 97}", content)
        return folder

    def warnings(self, *words):
        return self.command("mesh", *words, "--iso", ISO, "--backend", "reference").stderr


class Containers(DicomTest):
    def test_a_folder_a_tree_an_index_and_one_file(self):
        self.write_series("disc/PAT/SE1", slices(SHORTS))
        self.write("disc/DICOMDIR", b"\0" * 128 + b"DICM")
        self.write("disc/logo.png", b"not a picture")
        self.write("disc/PAT/SE1/README", "Not an image.\n" * 20)
        for name in ["disc/PAT/SE1", "disc", "disc/DICOMDIR", "disc/PAT/SE1/IM7"]:
            with self.subTest(name):
                self.check(name)

    def test_a_zip_and_a_damaged_one(self):
        archive = io.BytesIO()
        with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as files:
            for index, content in enumerate(slices(SHORTS)[::-1]):
                files.writestr(f"../{PATIENT}/{index}", content)
        self.check("scan.zip", content=archive.getvalue())
        self.refuse("zip archive cannot be read", "cut.zip", archive.getvalue()[:-40])

    def test_copies_of_a_file_count_once(self):
        self.write_series("a/one", slices(SHORTS))
        self.write_series("a/two", slices(SHORTS))
        self.check("a")

    def test_an_enhanced_file_has_its_own_place_and_scale_for_each_frame(self):
        order = np.random.default_rng(1).permutation(12)
        groups = [
            item(
                PlanePositionSequence=[item(ImagePositionPatient=[5, 6, 7 + 2 * z])],
                PixelValueTransformationSequence=[item(RescaleSlope=0.5, RescaleIntercept=-z)],
            )
            for z in order.tolist()
        ]
        shared = item(
            PlaneOrientationSequence=[item(ImageOrientationPatient=[1, 0, 0, 0, 1, 0])],
            PixelMeasuresSequence=[item(PixelSpacing=[0.5, 0.25])],
        )
        content = encode(
            (2 * (VOLUME + np.arange(12)[:, None, None]))[order].astype("u2"),
            SOPClassUID=ENHANCED_CT,
            NumberOfFrames=12,
            SharedFunctionalGroupsSequence=[shared],
            PerFrameFunctionalGroupsSequence=groups,
        )
        matrix = [[0.25, 0, 0, 5], [0, 0.5, 0, 6], [0, 0, 2, 7]]
        self.check("a.dcm", content=content, matrix=matrix)


class Samples(DicomTest):
    def test_plain_syntaxes(self):
        for name in ["ImplicitVRLittle", "ExplicitVRBig", "DeflatedExplicitVRLittle"]:
            with self.subTest(name):
                syntax = getattr(pydicom.uid, name + "Endian")
                self.check(self.write_series(name, slices(SHORTS, syntax=syntax)))

    def test_compressed_syntaxes(self):
        # The codecs refuse to pack a plane that is very small.
        wide = np.pad(SHORTS - 30, [(0, 0), (0, 57), (0, 59)])
        expected = self.mesh(self.write_series("plain", slices(wide)), "--iso", 10.5)
        for codec in ["jpeg", "jpegls", "j2k", "rle"]:
            (self.folder / codec).mkdir()
            for path in (self.folder / "plain").iterdir():
                self.run_tool("gdcmconv", f"--{codec}", path, f"{codec}/{path.name}")
            syntax = pydicom.dcmread(self.folder / codec / "IM0").file_meta.TransferSyntaxUID
            self.assertTrue(syntax.is_compressed)
            np.testing.assert_array_equal(
                self.mesh(codec, "--iso", 10.5).positions, expected.positions
            )

    def test_slope_intercept_and_unused_bits(self):
        stored = (2 * (1000 - VOLUME) | 0xA000).astype("u2")
        tags = {"RescaleSlope": -0.5, "RescaleIntercept": 1000, "BitsStored": 12, "HighBit": 11}
        self.check(self.write_series("a", slices(stored, **tags)))

    def test_padding_is_outside_even_if_its_value_is_high(self):
        solid = np.zeros((5, 8, 8), "u2")
        solid[1:4, 3:6, 3:6] = 99
        solid[:, :, 0] = 4000
        files = slices(solid)
        for index, content in enumerate(files):
            data = pydicom.dcmread(io.BytesIO(content))
            data.add_new("PixelPaddingValue", "US", 4000)
            data.save_as(self.write(f"a/{index}", b""))
        bounds = self.result("mesh", "a", "--iso", ISO)["bounds"]
        self.assertEqual(bounds, [[2.5, 2.5, 0.5], [5.5, 5.5, 3.5]])

    def test_repeated_places_are_frames(self):
        self.write_series("a", slices(SHORTS, TemporalPositionIdentifier=2))
        self.write_series("a", slices(OTHER.astype("i2"), TemporalPositionIdentifier=1), "B")
        self.check("a", "--frame", 1)
        self.assertIn("it has 2 frames", self.warnings("a"))

    def test_damage_is_refused_or_named(self):
        files = slices(SHORTS)
        self.write_series("a", [*files[:5], files[5][:-20], *files[6:]])
        self.refuse("instance number 6 is damaged or cut short", "a")
        self.write_series("b", [*files[:5], files[5][:150], *files[6:]])
        self.assertIn("a slice seems to be missing", self.warnings("b"))
        self.refuse("no DICOM series of two or more", "one.dcm", files[0])


class Geometry(DicomTest):
    def test_an_oblique_series_is_in_lps_millimetres(self):
        row, column = np.array([[0.6, 0, 0.8], [0, -1, 0]])
        step = 1.5 * np.cross(row, column)
        origin = np.array([10, -20, 30])
        files = slices(
            SHORTS,
            origin + np.outer(np.arange(12), step),
            ImageOrientationPatient=[*row, *column],
            PixelSpacing=[0.7, 0.4],
        )
        matrix = np.stack([0.4 * row, 0.7 * column, step, origin], axis=1)
        self.check(self.write_series("a", files), matrix=matrix)
        self.check("a", "--space", "ras", "--units", "cm", matrix=matrix * [[-0.1], [-0.1], [0.1]])
        result = self.result("mesh", "a", "--iso", ISO)
        self.assertEqual((result["space"], result["units"]), ("LPS", "mm"))

    def test_each_slice_keeps_its_own_position(self):
        heights = np.cumsum([0, 1, 1, 1, 1, 2.5, 2.5, 2.5, 2.5, 0.5, 0.5, 0.5])
        positions = np.stack([np.sin(heights), 0.4 * heights, heights], axis=1)
        self.write_series("a", slices(SHORTS, positions))
        self.assertEqual(self.warnings("a"), "")

        x, y, z = crossings(VOLUME).T
        shifts = [np.interp(z, np.arange(12), positions[:, axis]) for axis in range(3)]
        expected = np.stack([x + shifts[0], y + shifts[1], shifts[2]], axis=1)
        mix = [1, np.e, np.pi]
        for options in [["--backend", "reference"], [], ["--max-memory", "2000"]]:
            found = self.mesh("a", "--iso", ISO, *options).positions
            self.assert_near(np.sort(found @ mix), np.sort(expected @ mix), 1e-3)

    def test_labels_follow_uneven_slices_too(self):
        mask = np.zeros((5, 3, 3), "u1")
        mask[2:4, 1, 1] = 7
        self.write_series("a", slices(mask, np.outer([0, 1, 2, 5, 9], [0, 0, 1])))
        self.command("mesh", "a", "--labels", "all", "-o", "{label}.ply")
        self.assert_near(Ply(self.folder / "7.ply").volume(), 7 - 1.5, 1e-5)

    def test_a_missing_slice_is_bridged_with_a_warning(self):
        files = slices(SHORTS)
        self.write_series("a", files[:4] + files[5:])
        self.assertIn("missing: there is a gap of 2 mm after slice 4 of 11", self.warnings("a"))


class Series(DicomTest):
    def test_scouts_and_reports_do_not_count(self):
        self.write_series("a", slices(SHORTS, series=3))
        scouts = slices(SHORTS[:3], series=1, ImageType=["ORIGINAL", "PRIMARY", "LOCALIZER"])
        self.write_series("a", scouts, "S")
        self.write("a/report", encode(SHORTS[0], 9, Modality="SR", PhotometricInterpretation=""))
        self.check("a")

    def test_several_are_listed_and_one_is_chosen(self):
        self.write_series("a", slices(SHORTS, series=3))
        self.write_series("a", slices(OTHER.astype("i2"), series=12), "B")
        self.refuse("with --series: 3 (CT, 5x7, 12 slices); 12 (CT, 5x7, 12 slices)", "a")
        self.refuse("it has no series 4", "a", None, "--series", 4)
        self.check("a", "--series", 3)
        self.check("a", "--series", "1.2.3.12", volume=OTHER)
        self.check("a/B7", volume=OTHER)

    def test_no_detail_of_the_patient_gets_out(self):
        files = slices(SHORTS)
        self.write_series(f"a/{PATIENT}", [files[0][:140], *files[1:]], PATIENT)
        self.write_series("a", slices(SHORTS, series=2))
        done = self.command("mesh", "a", status=1)
        outputs = [done.stderr]
        for name in ["a.ply", "a.stl", "a.obj", "a.glb"]:
            done = self.command("mesh", "a", "--series", 1, "--json", "-o", name)
            outputs += [done.stdout, done.stderr, (self.folder / name).read_text("latin1")]
        self.assertNotIn("Zzyzx", "".join(outputs))
