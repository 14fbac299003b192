"""One lopsided volume, written in every format, must give one mesh."""

import bz2
import gzip
import io
import struct
import zlib

import numpy as np
import tifffile
from PIL import Image
from support import nifti
from volumes import OTHER, VOLUME, FormatTest

NRRD = (
    "NRRD0004\n# a note\ntype: short\ndimension: 3\nsizes: 5 7 12\nnote:=sizes: 1\nendian: little\n"
)
META = "ObjectType = Image\nNDims = 3\nDimSize = 5 7 12\nElementType = MET_SHORT\n"
SHORTS = VOLUME.astype("<i2").tobytes()


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def png(plane):
    file = io.BytesIO()
    (plane if isinstance(plane, Image.Image) else Image.fromarray(plane)).save(file, "png")
    return file.getvalue()


class Nifti(FormatTest):
    def test_pairs_in_any_letter_case_and_by_either_half(self):
        for header, image in [("a.hdr", "a.img"), ("B.HDR", "B.IMG"), ("c.hdr.gz", "c.img.gz")]:
            pair = nifti(VOLUME.astype(">i2"), magic=b"ni1\0")
            self.write(header, pair[:348])
            self.write(image, pair[352:])
            self.check(header)
            self.check(image)
        self.refuse("lone.img: cannot open it", "lone.hdr", pair[:348])
        self.refuse("lost.hdr: cannot open it", "lost.img", pair[352:])

    def test_version_2_in_either_byte_order(self):
        sform = [[0, 2, 0, 1], [3, 0, 0, 2], [0, 0, 4, 3]]
        for order in "<>":
            header = bytearray(544)
            struct.pack_into(
                order + "i8s2h8q",
                header,
                0,
                540,
                b"n+2\0\r\n\x1a\n",
                4,
                16,
                3,
                5,
                7,
                12,
                1,
                1,
                1,
                1,
            )
            struct.pack_into(order + "q", header, 168, 544)
            struct.pack_into(order + "i", header, 348, 1)
            struct.pack_into(order + "12d", header, 400, *np.ravel(sform))
            self.check(
                "A.NII.GZ",
                content=bytes(header) + VOLUME.astype(order + "i2").tobytes(),
                matrix=sform,
            )

    def test_frames(self):
        self.write("a.nii.gz", nifti(np.stack([VOLUME, OTHER]).astype("u1")))
        self.check("a.nii.gz", "--frame", 1, volume=OTHER)
        self.check("a.nii.gz")
        self.assertIn("it has 2 frames", self.command("mesh", "a.nii.gz").stderr)
        self.refuse("it has no frame 2; its frames are 0 to 1", "a.nii.gz", None, "--frame", 2)

    def test_content_counts_for_more_than_the_name(self):
        self.check("scan.nrrd", content=nifti(VOLUME.astype("u1")))


class Nrrd(FormatTest):
    def test_every_encoding(self):
        numbers = " ".join(map(str, VOLUME.ravel())).replace("7 ", "7,\r\n").encode()
        for encoding, data in [
            ("raw", SHORTS),
            ("gzip", gzip.compress(SHORTS)),
            ("BZ2", bz2.compress(SHORTS)),
            ("hex", SHORTS.hex("\n", 35).upper().encode()),
            ("ASCII", numbers),
            ("txt", numbers + b"\n"),
        ]:
            with self.subTest(encoding):
                header = f"{NRRD}encoding: {encoding}\n"
                self.check("a.nrrd", content=header.encode() + b"\n" + data)
                self.refuse("is it cut short?", "a.nrrd", header.encode() + b"\n" + data[:-40])
                self.write("my data.bin", b"one\ntwo\n" + data)
                self.check("a.NHDR", content=header + "line skip: 2\ndata file: my data.bin")

    def test_byte_skips_come_after_decompression(self):
        for encoding, data in [
            ("raw", b"12345" + SHORTS),
            ("gz", gzip.compress(b"12345" + SHORTS)),
        ]:
            for skip in [5, -1]:
                self.check(
                    "a.nrrd",
                    content=f"{NRRD}encoding: {encoding}\nbyteskip: {skip}\n\n".encode() + data,
                )

    def test_lists_and_patterns_of_slices(self):
        for z, plane in enumerate(VOLUME):
            self.write(f"parts/s{2 * (11 - z):03d}.raw", b"xx" + plane.astype("<i2").tobytes())
        header = NRRD + "encoding: raw\nbyte skip: 2\ndata file: "
        names = [f"parts/s{number:03d}.raw" for number in range(22, -1, -2)]
        self.check("a.nhdr", content=header + "parts/s%03d.raw 22 0 -2")
        self.check("a.nhdr", content=header + "LIST 2\n" + "\n".join(names))
        self.refuse(
            "cannot be shared evenly among 11 files",
            "a.nhdr",
            header + "LIST\n" + "\n".join(names[1:]),
        )
        self.refuse("parts/s001.raw: cannot open it", "a.nhdr", header + "parts/s%03d.raw 0 11 1")
        self.refuse("is not a pattern", "a.nhdr", header + "parts/s%s%n.raw 0 11 1")

    def test_world_coordinates(self):
        def check(fields, matrix, *options):
            content = f"{NRRD}encoding: raw\n{fields}\n\n".encode() + SHORTS
            self.check("a.nrrd", *options, content=content, matrix=matrix)

        oriented = "space directions: (0,2,0) (1, 0, 0) (0,0,3)\nspace origin: (7,8,9)\nspace: "
        matrix = np.array([[0, 1, 0, 7], [2, 0, 0, 8], [0, 0, 3, 9]])
        check(oriented + "left-posterior-superior", matrix)
        check(oriented + "LPS", matrix * [[-1], [-1], [1]], "--space", "ras")
        check(oriented + "LAS", matrix * [[1], [-1], [1]], "--space", "lps")
        check(oriented + "RAS", matrix, "--space", "ras")
        check(oriented + "RAS", np.eye(3, 4), "--space", "voxel")
        check(oriented + "RAS", matrix * [2, 5, 2, 1], "--spacing", "4,5,6")
        check("spacings: 2 NaN 3", np.eye(3, 4) * [2, 1, 3, 0])
        check(
            "axis mins: 0 0 1\naxis maxs: 10 6 13\ncenters: cell node ???",
            [[2, 0, 0, 1], [0, 1, 0, 0], [0, 0, 1, 1.5]],
        )
        self.refuse("does not give the patient's orientation", "a.nrrd", None, "--space", "ras")

    def test_frames_first_or_last(self):
        header = NRRD.replace("dimension: 3", "dimension: 4") + "encoding: gzip\n"
        for sizes, kinds, axis in [
            ("5 7 12 2", "space space space time", 0),
            ("2 5 7 12", "list domain domain domain", 3),
        ]:
            data = gzip.compress(np.stack([VOLUME, OTHER], axis).astype("<i2").tobytes())
            content = f"{header.replace('5 7 12', sizes)}kinds: {kinds}\n\n".encode() + data
            self.check("a.nrrd", "--frame", 1, content=content, volume=OTHER)
        self.refuse("RGB-color", "a.nrrd", content.replace(b"list", b"RGB-color"))

    def test_a_header_that_an_editor_saved(self):
        self.write("data/a.raw", SHORTS)
        header = NRRD + 'Encoding:\u00a0RAW  # checked\ndata file: "data\\a.raw"\n'
        for content in [
            header.replace("\n", "\r\n"),
            header.encode("utf-8-sig"),
            header.encode("utf-16"),
        ]:
            self.check("a.nhdr", content=content)

    def test_faults_are_named(self):
        whole = NRRD + "encoding: ascii\n\n" + "1 " * 420
        for message, old, new in [
            ('has no "sizes"', "sizes: 5", "size: 5"),
            ('sizes: "5 7" is not 3 numbers', " 12\n", "\n"),
            ('type: "block" is not a number type', "short", "block"),
            ('encoding: "zip" is not one of', "ascii", "zip"),
            ('"x" among its samples is not a number', "1 1", "1 x"),
            ("more than the 420 numbers", "1 1", "1,5 1"),
            ("promises 1,000,000,000,000 numbers", "5 7 12", "10000 10000 10000"),
            ('has no "endian"', "endian: little\nencoding: ascii", "encoding: raw"),
        ]:
            self.refuse(message, "a.nrrd", whole.replace(old, new, 1))


class MetaImage(FormatTest):
    def test_attached_detached_compressed_and_text(self):
        local = b"ElementDataFile = LOCAL\n"
        numbers = " ".join(map(str, VOLUME.ravel())).encode()
        self.check("a.mha", content=META.encode() + local + SHORTS)
        self.check(
            "a.MHA",
            content=META.encode() + b"CompressedData = True\n" + local + zlib.compress(SHORTS),
        )
        self.check("a.mha", content=META.encode() + b"BinaryData = False\n" + local + numbers)

        self.write("a.raw", b"abc" + VOLUME.astype(">i2").tobytes())
        for size in [3, -1]:
            self.check(
                "a.mhd",
                content=f"{META}HeaderSize = {size}\nElementDataFile = a.raw\n"
                "ElementByteOrderMSB=true",
            )
        for z, plane in enumerate(VOLUME):
            self.write(f"s{z + 1}", plane.astype("<i2").tobytes())
        self.check("a.mhd", content=META + "ElementDataFile = s%d 1 12 1")

    def test_the_matrix_lists_each_axis_in_turn(self):
        self.write("a.raw", SHORTS)
        fields = "TransformMatrix = 0 1 0 0 0 1 1 0 0\nElementSpacing = 2 3 4\nOffset = 7 8 9\n"
        matrix = np.array([[0, 0, 4, 7], [2, 0, 0, 8], [0, 3, 0, 9]])
        self.check("a.mhd", content=META + fields + "ElementDataFile = a.raw", matrix=matrix)
        self.check("a.mhd", "--space", "ras", matrix=matrix * [[-1], [-1], [1]])

    def test_faults_are_named(self):
        self.refuse("ElementDataFile", "a.mhd", META)
        self.refuse(
            "3 channels", "a.mhd", META + "ElementNumberOfChannels = 3\nElementDataFile = LOCAL"
        )
        self.refuse("gone.raw: cannot open it", "a.mhd", META + "ElementDataFile = gone.raw")


class Arrays(FormatTest):
    def test_numpy_axes_are_x_y_z_in_either_order_and_any_type(self):
        for order in "CF":
            for code in ["u1", "i1", ">u2", "<i2", "<u4", ">i4", "<u8", "<i8", "<f2", ">f4", ">f8"]:
                with self.subTest(order + code):
                    content = npy(np.array(VOLUME.T, code, order=order))
                    self.check(
                        "a.npy",
                        "--spacing",
                        1,
                        2,
                        3,
                        content=content,
                        matrix=np.eye(3, 4) * [1, 2, 3, 0],
                    )
            for axis in [0, 3]:
                content = npy(np.array(np.stack([VOLUME.T, OTHER.T], axis), order=order))
                self.check("a.npy", "--frame", 1, content=content, volume=OTHER)
            self.assert_watertight(
                self.mesh(self.write("a.npy", npy(np.array(VOLUME > 50, order=order))), "--closed")
            )
        self.check("a.npy", content=npy(VOLUME.T[None, ..., None]))

    def test_other_arrays_are_refused(self):
        self.refuse("complex", "a.npy", npy(VOLUME * 1j))
        self.refuse("2 dimensions", "a.npy", npy(VOLUME[0]))
        self.refuse("records", "a.npy", npy(np.zeros((2, 2, 2), "f4,f4")))
        self.refuse("is it cut short?", "a.npy", npy(VOLUME)[:-1])
        self.refuse("numpy.save", "a.npz", b"PK\3\4")

    def test_bare_samples(self):
        self.check("a.raw", "--dims", "5x7x12", "--type", "int16", content=SHORTS)
        options = [
            "--dims",
            5,
            7,
            12,
            "--type",
            "float",
            "--endian",
            "big",
            "--offset",
            3,
            "--spacing",
            2,
        ]
        self.check(
            "a.bin.gz",
            *options,
            content=b"abc" + VOLUME.astype(">f4").tobytes(),
            matrix=2 * np.eye(3, 4),
        )
        self.refuse(
            "take 420 bytes, but the file holds 840",
            "a.raw",
            None,
            "--dims",
            "5,7,12",
            "--type",
            "uint8",
        )
        self.refuse("give --dims and --type", "a.raw")
        self.refused("both --dims and --type", "mesh", "a.raw", "--dims", "5,7,12", status=2)


class Pictures(FormatTest):
    def tiff(self, name, data, **options):
        (self.folder / name).parent.mkdir(exist_ok=True)
        tifffile.imwrite(self.folder / name, data, **{"photometric": "minisblack"} | options)
        return name

    def test_tiff_stacks(self):
        for code, options in [
            ("u1", {}),
            ("i2", {"byteorder": ">", "rowsperstrip": 2}),
            ("f4", {"compression": "zlib"}),
            ("u2", {"tile": (16, 16)}),
            ("f8", {"bigtiff": True}),
            ("i4", {"compression": "zlib", "predictor": True}),
        ]:
            with self.subTest(code):
                self.check(self.tiff("a.TIF", VOLUME.astype(code), **options))
        self.refuse("is it cut short?", "b.tif", (self.folder / "a.TIF").read_bytes()[:900])

    def test_tiles_and_single_bits_give_the_same_mesh_as_an_array(self):
        mask = np.random.default_rng(1).random((5, 37, 21)) > 0.5
        expected = self.mesh(self.write("a.nii", nifti(mask.astype("u1")))).positions
        for options in [{}, {"tile": (16, 16)}]:
            np.testing.assert_array_equal(
                self.mesh(self.tiff("a.tif", mask, **options)).positions, expected
            )

    def test_imagej_gives_spacing_and_channels(self):
        notes = {"imagej": True, "resolution": (2, 4), "metadata": {"spacing": 3, "axes": "ZCYX"}}
        self.tiff("a.tif", np.stack([VOLUME, OTHER], 1).astype("u2"), **notes)
        self.check("a.tif", "--frame", 1, matrix=np.eye(3, 4) * [0.5, 0.25, 3, 0], volume=OTHER)
        self.check(
            self.tiff("b.tif", VOLUME.astype("u2"), imagej=True, truncate=True, byteorder=">")
        )

    def test_folders_of_slices_go_in_natural_order(self):
        for z, plane in enumerate(VOLUME.astype("u1")):
            name = f"{'Slice' if z % 2 else 'slice'} {z + 1}"
            self.write(f"grey/{name}.png", png(plane))
            self.write(f"deep/{name}.PNG", png(plane.astype("u2")))
            self.write(f"rgba/{name}.png", png(Image.fromarray(plane).convert("RGBA")))
            self.write(f"palette/{name}.png", png(Image.fromarray(plane).quantize()))
            self.tiff(f"tiff/{name}.tiff", plane.astype("f4"))
        self.write("grey/._slice 1.png", "left by macOS")
        self.write("grey/notes.txt", "not a slice")
        for folder in ["grey", "deep/", "rgba", "palette", "tiff"]:
            with self.subTest(folder):
                self.check(folder)

        (self.folder / "grey/slice 5.png").unlink()
        self.assertIn("numbered unevenly", self.command("mesh", "grey").stderr)
        for message, content in [
            (
                "slice 5.png: it is 3x3 of uint8, but the first slice is 5x7",
                png(np.zeros((3, 3), "u1")),
            ),
            ("RGB", png(Image.new("RGB", (5, 7), "red"))),
            ("is it cut short?", png(VOLUME[0].astype("u1"))[:60]),
        ]:
            self.write("grey/slice 5.png", content)
            self.refuse(message, "grey")
        self.refuse("give the folder", "grey/slice 1.png")


def chunk(name, *parts):
    """Numbers, dictionaries and bytes, as a MagicaVoxel chunk."""

    def pack(part):
        if isinstance(part, dict):
            texts = [text.encode() for pair in part.items() for text in pair]
            return pack(len(part)) + b"".join(pack(len(text)) + text for text in texts)
        return struct.pack("<i", part) if isinstance(part, int) else part

    content = b"".join(map(pack, parts))
    return name + pack(len(content)) + pack(0) + content


def vox(*chunks):
    """Its model is a bar of three voxels along X, the last in another colour."""
    bar = bytes([0, 0, 0, 9, 1, 0, 0, 9, 2, 0, 0, 200])
    body = chunk(b"SIZE", 3, 1, 1) + chunk(b"XYZI", 3, bar) + b"".join(chunks)
    return b"VOX " + struct.pack("<i4sii", 150, b"MAIN", 0, len(body)) + body


class Doubts(FormatTest):
    def said(self, name, content):
        return self.command("mesh", self.write(name, content), "--backend", "reference").stderr

    def test_a_key_that_nearly_matches_gets_a_warning(self):
        def metaimage(line):
            return f"{META}{line}\nElementDataFile = LOCAL\n".encode() + SHORTS

        def nrrd(line):
            return f"{NRRD}{line}\nencoding: raw\n\n".encode() + SHORTS

        self.assertIn(
            'mean "ElementSpacing"', self.said("a.mha", metaimage("ElementSpcing = 2 2 2"))
        )
        self.assertIn('mean "spacings"', self.said("a.nrrd", nrrd("spacing: 2 2 2")))
        self.assertEqual(self.said("a.mha", metaimage("ElementMin = 0\nScanner = x")), "")
        self.assertEqual(self.said("a.nrrd", nrrd("content: x\nspacing:=2")), "")

    def test_data_well_beyond_the_header_get_a_warning(self):
        for encoding, pack in [("raw", bytes), ("gzip", gzip.compress)]:
            header = f"{NRRD}encoding: {encoding}\n\n".encode()
            said = self.said("a.nrrd", header + pack(2 * SHORTS))
            self.assertIn("promises 840 bytes of samples but the file holds 1,680", said)
            self.assertEqual(self.said("a.nrrd", header + pack(SHORTS + b"\r\n")), "")

    def test_a_fifth_axis_and_an_axis_of_time_hold_frames(self):
        both = np.array([OTHER, VOLUME], "<i2")
        self.check("a.nii", "--frame", 1, content=nifti(both[:, None]))
        header = (
            "NRRD0004\ntype: short\ndimension: 4\nspace dimension: 4\nsizes: 5 7 12 2\n"
            "space directions: (2,0,0,0) (0,2,0,0) (0,0,2,0) (0,0,0,9)\nspace origin: (0,0,0,5)\n"
            "endian: little\nencoding: raw\n\n"
        )
        content = header.encode() + both.tobytes()
        self.check("a.nrrd", "--frame", 1, content=content, matrix=2 * np.eye(3, 4))


class Voxels(FormatTest):
    def bounds(self, content, *options):
        return self.result("mesh", self.write("a.vox", content), *options)["bounds"]

    def test_a_lone_model_and_one_of_its_colours(self):
        self.assertEqual(self.bounds(vox()), [[0, 0, 0], [3, 1, 1]])
        self.assertEqual(self.bounds(vox(), "--label", 200), [[2, 0, 0], [3, 1, 1]])

    def test_the_scene_graph_turns_moves_and_hides(self):
        # 17 turns X into Y, and Y into -X.
        scene = [
            chunk(b"nTRN", 0, {}, 1, -1, -1, 1, {"_t": "100 0 0", "_r": "17"}),
            chunk(b"nGRP", 1, {}, 3, 2, 4, 5),
            chunk(b"nTRN", 2, {}, 3, -1, 0, 1, {"_t": "10 0 5"}),
            chunk(b"nSHP", 3, {}, 1, 0, {}),
            chunk(b"nTRN", 4, {"_hidden": "1"}, 3, -1, 0, 1, {"_t": "-50 0 0"}),
            chunk(b"nTRN", 5, {}, 3, -1, 1, 1, {"_t": "50 0 0"}),
            chunk(b"LAYR", 1, {"_hidden": "1"}, -1),
        ]
        self.assertEqual(self.bounds(vox(*scene)), [[99, 9, 5], [100, 12, 6]])
        self.assertEqual(self.bounds(vox(*scene), "--label", 200), [[99, 11, 5], [100, 12, 6]])

    def test_a_frame_picks_the_key_frames_and_the_model_that_have_begun(self):
        dot = [chunk(b"SIZE", 1, 1, 1), chunk(b"XYZI", 1, bytes([0, 0, 0, 1]))]
        scene = [
            chunk(b"nTRN", 0, {}, 1, -1, -1, 2, {"_t": "10 0 0"}, {"_f": "2", "_t": "20 0 0"}),
            chunk(b"nSHP", 1, {}, 2, 0, {"_f": "0"}, 1, {"_f": "3"}),
        ]
        for frame, ends in enumerate([[9, 12], [9, 12], [19, 22], [20, 21]]):
            bounds = self.bounds(vox(*dot, *scene), "--frame", frame)
            self.assertEqual([corner[0] for corner in bounds], ends)
        self.refuse("it has no frame 4", "a.vox", None, "--frame", 4)
        self.assertEqual(self.bounds(vox(*dot), "--frame", 1), [[0, 0, 0], [1, 1, 1]])

    def test_faults_are_named(self):
        self.refuse("is it cut short?", "a.vox", vox()[:-3])
        self.refuse("has a cycle", "a.vox", vox(chunk(b"nGRP", 0, {}, 1, 0)))
        self.refuse("refers to node 7", "a.vox", vox(chunk(b"nGRP", 0, {}, 1, 7)))
        self.refuse("uses model 4", "a.vox", vox(chunk(b"nSHP", 0, {}, 1, 4, {})))
        self.refuse("XYZI, is damaged", "a.vox", vox(chunk(b"XYZI", 99)))
