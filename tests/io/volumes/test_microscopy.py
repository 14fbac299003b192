"""The formats of microscopes: OME-TIFF, ImageJ's TIFF, BMP slices, MRC and OME-Zarr."""

import gzip
import io
import itertools
import struct

import numcodecs
import numpy as np
import tifffile
import zarr
from PIL import Image
from volumes import ISO, OTHER, VOLUME, FormatTest

# Indexed [t, c, z, y, x]. The volume is channel 2 at time 1.
STACK = np.array([[OTHER, OTHER, OTHER], [OTHER, OTHER, VOLUME]], "u2")
CHOICE = ["--frame", 1, "--channel", 2]


def scaling(x, y, z, origin=(0, 0, 0)):
    return np.column_stack([np.diag([x, y, z]), origin])


class MicroscopyTest(FormatTest):
    def said(self, *words):
        return self.command("mesh", *words, "--iso", ISO, "--backend", "reference").stderr

    def units(self, *words):
        return self.result("mesh", *words, "--iso", ISO, "--backend", "reference")["units"]


class Tiff(MicroscopyTest):
    def write_tiff(self, name, array, **options):
        tifffile.imwrite(self.folder / name, array, photometric="minisblack", **options)
        return name

    def test_ome_in_every_order_of_axes(self):
        sizes = {"PhysicalSizeX": 0.2, "PhysicalSizeY": 0.3, "PhysicalSizeZ": 900}
        for order in itertools.permutations(range(3)):
            axes = "".join("TCZ"[axis] for axis in order) + "YX"
            with self.subTest(axes):
                metadata = sizes | {"axes": axes, "PhysicalSizeZUnit": "nm"}
                self.write_tiff("a.ome.tif", STACK.transpose(*order, 3, 4), metadata=metadata)
                self.check("a.ome.tif", *CHOICE, matrix=scaling(0.2, 0.3, 0.9))
        self.assertEqual(self.units("a.ome.tif"), "um")
        self.assertRegex(self.said("a.ome.tif"), "(?s)3 channels.*2 frames")
        self.refuse("it has no channel 3", "a.ome.tif", None, "--channel", 3)

    def test_ome_with_several_images(self):
        with tifffile.TiffWriter(self.folder / "a.ome.tif") as file:
            file.write(OTHER[:6, :6].astype("u1"), metadata={"axes": "ZYX"})
            file.write(VOLUME.astype("u2"), metadata={"axes": "ZYX"})
        self.check("a.ome.tif", "--series", 1)
        self.assertIn("it has 2 images", self.said("a.ome.tif"))

    def test_ome_with_a_file_for_each_slice(self):
        data = "".join(
            f'<TiffData FirstZ="{z}" IFD="0">'
            f'<UUID FileName="{11 - z}.ome.tif">u{z}</UUID></TiffData>'
            for z in range(12)
        )
        for z in range(12):
            text = (
                f'<OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06" UUID="u{z}">'
                '<Image><Pixels DimensionOrder="XYZCT" SizeX="5" SizeY="7" SizeZ="12" SizeC="1" '
                f'SizeT="1">{data}</Pixels></Image></OME>'
            )
            (self.folder / "set").mkdir(exist_ok=True)
            self.write_tiff(
                f"set/{11 - z}.ome.tif", STACK[1, 2, z], description=text, metadata=None
            )
        self.check("set")
        self.check("set/4.ome.tif")
        (self.folder / "set/7.ome.tif").unlink()
        self.refuse("7.ome.tif", "set/4.ome.tif")

    def test_imagej_has_a_unit_for_each_axis(self):
        metadata = {"axes": "TZCYX", "unit": "nm", "zunit": "micron", "spacing": 0.004}
        options = {"imagej": True, "resolution": (0.5, 0.25), "metadata": metadata}
        self.write_tiff("a.tif", STACK.swapaxes(1, 2), **options)
        self.check("a.tif", *CHOICE, matrix=scaling(2, 4, 4))
        self.check("a.tif", "--frame", 5, matrix=scaling(2, 4, 4))
        self.check("a.tif", *CHOICE, "--units", "um", matrix=scaling(0.002, 0.004, 0.004))
        self.assertEqual(self.units("a.tif"), "nm")

    def test_a_guess_at_the_axes_is_said(self):
        self.write_tiff("a.tif", STACK[1])
        self.check("a.tif", "--channel", 2)
        self.assertIn("axis of length 3 is taken as the channels", self.said("a.tif"))

        self.write_tiff("b.ome.tif", STACK[1, 2], metadata={"axes": "TYX"})
        self.check("b.ome.tif")
        self.assertIn("its time axis, of length 12, is taken", self.said("b.ome.tif"))

    def test_three_slices_that_were_stored_as_colours(self):
        tifffile.imwrite(
            self.folder / "a.tif", STACK[1, 2, :3], photometric="rgb", planarconfig="separate"
        )
        self.assertEqual(self.result("mesh", "a.tif", "--iso", ISO)["dims"], [5, 7, 3])
        self.assertIn("colour axis", self.said("a.tif"))


class Bmp(MicroscopyTest):
    def write_slices(self, mode):
        for z, plane in enumerate(VOLUME.astype("u1")):
            file = io.BytesIO()
            Image.fromarray(plane).convert(mode).save(file, "bmp")
            last = self.write(f"{mode}/rec{z:04}.bmp", file.getvalue())
        return last

    def test_grey_slices_among_a_log_and_a_preview(self):
        for mode in ["L", "RGB"]:
            self.write(f"{mode}/rec_spr.bmp", self.write_slices(mode).read_bytes())
            self.write(f"{mode}/rec.log", "[System]\n")
            self.check(mode)
        self.assertIn("rec_spr.bmp is not numbered", self.said("L"))

    def test_a_slice_that_is_cut_short(self):
        last = self.write_slices("L")
        last.write_bytes(last.read_bytes()[:-9])
        self.refuse("rec0011.bmp: the header promises 5x7 pixels", "L")


def mrc(samples, mode, axes=(1, 2, 3), starts=(0, 0, 0), origin=(0, 0, 0), extension=0):
    """Its cell has 10 samples along each side, of 2, 3 and 4 ångströms."""
    order = ">" if samples.dtype.byteorder == ">" else "<"
    header = bytearray(1024 + extension)
    struct.pack_into(order + "10i", header, 0, *samples.shape[::-1], mode, *starts, 10, 10, 10)
    struct.pack_into(order + "6f3i", header, 40, 20, 30, 40, 90, 90, 90, *axes)
    struct.pack_into(order + "2i", header, 88, 1, extension)
    struct.pack_into(order + "i", header, 108, 20140)
    struct.pack_into(order + "3f4s", header, 196, *origin, b"MAP ")
    return bytes(header) + samples.tobytes()


class Mrc(MicroscopyTest):
    def test_each_mode_and_byte_order(self):
        for mode, kind in [(0, "i1"), (1, ">i2"), (2, "<f4"), (2, ">f4"), (6, "<u2"), (12, "<f2")]:
            with self.subTest(kind):
                content = mrc(VOLUME.astype(kind), mode, origin=(5, 6, 7), extension=80)
                self.check("a.mrc", content=content, matrix=scaling(2, 3, 4, (5, 6, 7)))
        self.assertEqual(self.units("a.mrc"), "angstrom")
        self.check("a.mrc", "--units", "nm", matrix=scaling(2, 3, 4, (5, 6, 7)) / 10)

    def test_axes_in_another_order_and_starting_elsewhere(self):
        content = mrc(VOLUME.astype("f4"), 2, axes=(3, 1, 2), starts=(-1, 2, 5))
        self.check("a.map.gz", content=content, matrix=[[0, 2, 0, 4], [0, 0, 3, 15], [4, 0, 0, -4]])

    def test_faults_are_named(self):
        self.refuse("its mode is 4", "a.mrc", mrc(VOLUME.astype("f8"), 4))
        self.refuse("is it cut short?", "a.mrc", mrc(VOLUME.astype("f4"), 2)[:-1])


AXES = [
    {"name": "t", "type": "time"},
    {"name": "c", "type": "channel"},
    *({"name": name, "type": "space", "unit": "micrometer"} for name in "zyx"),
]
TRANSFORMS = [
    {"type": "scale", "scale": [9, 1, 2, 0.5, 0.25]},
    {"type": "translation", "translation": [0, 0, 30, 20, 10]},
]
IMAGE = {
    "multiscales": [
        {"axes": AXES, "datasets": [{"path": "s0", "coordinateTransformations": TRANSFORMS}]}
    ]
}
PLACED = scaling(0.25, 0.5, 2, (10, 20, 30))


class Zarr(MicroscopyTest):
    def write_image(self, name, array=STACK, **options):
        group = zarr.open_group(str(self.folder / name), "w")
        group.attrs.update(IMAGE)
        group.create_dataset("s0", data=array, **{"chunks": (1, 2, 5, 4, 3)} | options)
        return name

    def test_version_2_with_each_codec_and_layout(self):
        for options in [
            {"compressor": numcodecs.Blosc("lz4"), "dimension_separator": "/"},
            {"compressor": numcodecs.Blosc("zstd", shuffle=2), "order": "F"},
            {"compressor": numcodecs.Zstd(), "dtype": ">f8"},
            {"compressor": numcodecs.GZip()},
            {"compressor": numcodecs.Zlib()},
            {"compressor": None},
        ]:
            with self.subTest(options):
                self.check(self.write_image("a.ome.zarr", **options), *CHOICE, matrix=PLACED)
        self.assertEqual(self.units("a.ome.zarr"), "um")

    def test_it_is_read_in_slabs(self):
        words = [self.write_image("a.zarr"), *CHOICE, "--iso", ISO]
        whole = self.mesh(*words).positions
        self.assertGreater(self.result("mesh", *words, "--max-memory", 2000)["slabs"], 2)
        np.testing.assert_array_equal(self.mesh(*words, "--max-memory", 2000).positions, whole)

    def test_a_chunk_that_is_not_stored_has_the_fill_value(self):
        self.write_image("a.zarr", fill_value=77)
        (self.folder / "a.zarr/s0/1.1.0.0.0").unlink()
        expected = VOLUME.copy()
        expected[:5, :4, :3] = 77
        self.check("a.zarr", *CHOICE, matrix=PLACED, volume=expected)

    def test_version_3_with_shards_and_transposed_chunks(self):
        def named(name, **configuration):
            return {"name": name, "configuration": configuration}

        turned = named("transpose", order=[0, 1, 4, 2, 3])
        inner = [turned, named("bytes", endian="little"), named("gzip", level=1)]
        sharding = named(
            "sharding_indexed", chunk_shape=[1, 1, 6, 7, 5], codecs=inner, index_codecs=inner[1:2]
        )
        self.write("a.zarr/zarr.json", {"node_type": "group", "attributes": {"ome": IMAGE}})
        description = {
            "shape": STACK.shape,
            "data_type": "uint16",
            "chunk_grid": named("regular", chunk_shape=[1, 1, 12, 7, 5]),
            "chunk_key_encoding": named("default"),
            "fill_value": 0,
            "codecs": [sharding],
        }
        self.write("a.zarr/s0/zarr.json", description)
        halves = np.split(STACK[1, 2], 2)
        low, high = (gzip.compress(half.transpose(2, 0, 1).tobytes()) for half in halves)
        index = struct.pack("<4Q", len(high), len(low), 0, len(high))
        self.write("a.zarr/s0/c/1/2/0/0/0", high + low + index)
        self.check("a.zarr", *CHOICE, matrix=PLACED)

    def test_a_plain_array_says_what_its_axes_are_taken_for(self):
        zarr.save_array(str(self.folder / "a.zarr"), VOLUME)
        self.check("a.zarr")
        self.assertIn("taken to be ZYX", self.said("a.zarr"))

    def test_faults_are_named(self):
        self.refuse('codec "bz2"', self.write_image("a.zarr", compressor=numcodecs.BZ2()))
        self.write_image("b.zarr")
        self.write("b.zarr/s0/0.0.1.0.0", b"short")
        self.refuse("chunk 0.0.1.0.0: it is damaged", "b.zarr")
