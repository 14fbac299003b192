"""VTK's two formats for images, and FreeSurfer's."""

import base64
import gzip
import itertools
import struct
import zlib

import numpy as np
from volumes import OTHER, VOLUME, FormatTest

PLACED = [[0.5, 0, 0, 1], [0, 2, 0, -2], [0, 0, 3, 4]]
NUMBERS = " ".join(map(str, VOLUME.ravel()))


def legacy(form, array, sides="5 7 12", data="POINT_DATA"):
    return (
        f"# vtk DataFile Version 3.0\nA title\n{form}\nDATASET STRUCTURED_POINTS\n"
        f"DIMENSIONS {sides}\nSPACING 0.5 2 3\nORIGIN 1 -2 4\n{data} 420\n{array}\n"
    ).encode()


class Legacy(FormatTest):
    def test_binary_and_text(self):
        scalars = "SCALARS density short 1\nLOOKUP_TABLE default"
        binary = legacy("BINARY", scalars) + VOLUME.astype(">i2").tobytes() + b"\nMETADATA\n"
        self.check("a.vtk", content=binary, matrix=PLACED)
        text = legacy("ASCII", f"{scalars}\n{NUMBERS}\nSCALARS other float")
        self.check("a.vtk", content=text, matrix=PLACED)

    def test_a_cell_has_its_sample_in_its_middle(self):
        content = legacy("ASCII", f"FIELD all 1\nd 1 420 int\n{NUMBERS}", "6 8 13", "CELL_DATA")
        matrix = [[0.5, 0, 0, 1.25], [0, 2, 0, -1], [0, 0, 3, 5.5]]
        self.check("a.vtk", content=content, matrix=matrix)

    def test_faults_are_named(self):
        content = legacy("ASCII", f"SCALARS d float\nLOOKUP_TABLE default\n{NUMBERS}")
        self.refuse(
            "it holds POLYDATA", "a.vtk", content.replace(b"STRUCTURED_POINTS", b"POLYDATA")
        )
        self.refuse("3 components", "a.vtk", content.replace(b"d float", b"d float 3"))
        self.refuse("is it cut short?", "a.vtk", content[:-20])
        self.write("a.vtk", content.replace(b"SPACING", b"SPACNG"))
        self.assertIn('did you mean "SPACING"', self.command("mesh", "a.vtk").stderr)


def blocks(samples, number, is_compressed, encode):
    """An array as VTK stores it: its sizes, and then its bytes."""
    whole = samples.tobytes()
    if not is_compressed:
        return encode(struct.pack(f"<{number}", len(whole)) + whole)
    parts = [zlib.compress(whole[first : first + 256]) for first in range(0, len(whole), 256)]
    sizes = [len(parts), 256, len(whole) % 256, *map(len, parts)]
    return encode(struct.pack(f"<{len(sizes)}{number}", *sizes)) + encode(b"".join(parts))


def image(arrays, root="", appended=b""):
    """It is turned by a quarter about Z, and its extent does not start at 0."""
    return (
        (
            f'<?xml version="1.0"?>\n<VTKFile type="ImageData" byte_order="LittleEndian" {root}>'
            '<ImageData WholeExtent="2 6 0 6 0 11" Origin="1 -2 4" Spacing="0.5 2 3" '
            'Direction="0 -1 0 1 0 0 0 0 1"><Piece Extent="2 6 0 6 0 11">'
            f'<PointData Scalars="main">{arrays}</PointData></Piece></ImageData>'
        ).encode()
        + appended
        + b"</VTKFile>"
    )


TURNED = [[0, -2, 0, 1], [0.5, 0, 0, -1], [0, 0, 3, 4]]


class Xml(FormatTest):
    def test_each_way_to_store_an_array(self):
        for number, is_compressed, place in itertools.product(
            "IQ", [False, True], ["inline", "raw", "base64"]
        ):
            root = f'header_type="UInt{32 if number == "I" else 64}"'
            root += ' compressor="vtkZLibDataCompressor"' * is_compressed
            encode = bytes if place == "raw" else base64.b64encode
            first, second = (
                blocks(volume.astype("f4"), number, is_compressed, encode)
                for volume in [OTHER, VOLUME]
            )
            tag = '<DataArray type="Float32" Name="main" format='
            if place == "inline":
                content = image(f'{tag}"binary">\n {second.decode()}\n</DataArray>', root)
            else:
                appended = f'<AppendedData encoding="{place}">\n _'.encode() + first + second
                arrays = f'{tag}"appended" offset="{len(first)}"/>'
                content = image(arrays, root, appended + b"</AppendedData>")
            with self.subTest((number, is_compressed, place)):
                self.check("a.vti", content=content, matrix=TURNED)

    def test_arrays_are_channels_and_the_scalars_come_first(self):
        arrays = "".join(
            f'<DataArray type="Int16" Name="{name}" format="ascii">'
            f'{" ".join(map(str, volume.ravel()))}</DataArray>'
            for name, volume in [("other", OTHER), ("main", VOLUME)]
        )
        self.check("a.vti", content=image(arrays), matrix=TURNED)
        self.check("a.vti", "--channel", 1, matrix=TURNED, volume=OTHER)

    def test_faults_are_named(self):
        short = blocks(VOLUME.astype("i2"), "I", False, base64.b64encode).decode()
        content = image(f'<DataArray type="Float32" format="binary">{short}</DataArray>')
        self.refuse("need 1,680 bytes of samples, but its array holds 840", "a.vti", content)
        self.refuse("its XML is not valid", "a.vti", content[:300])
        self.refuse("DOCTYPE", "a.vti", content.replace(b"<VTKFile", b"<!DOCTYPE a><VTKFile"))


def mgh(frames, code):
    header = struct.pack(">7ih", 1, 5, 7, 12, len(frames), code, 0, 1)
    header += struct.pack(">15f", 1, 2, 3, -1, 0, 0, 0, 0, -1, 0, 1, 0, 10, 20, 30)
    return header.ljust(284, b"\0") + frames.tobytes() + b"\0" * 20


class Mgh(FormatTest):
    def test_it_is_placed_by_its_middle(self):
        matrix = [[-1, 0, 0, 12.5], [0, 0, 3, 2], [0, -2, 0, 37]]
        for code, kind in [(0, "u1"), (1, ">i4"), (3, ">f4"), (4, ">i2")]:
            content = mgh(np.array([OTHER, VOLUME], kind), code)
            self.check("a.mgh", "--frame", 1, content=content, matrix=matrix)
        self.check("a.mgz", "--frame", 1, content=gzip.compress(content), matrix=matrix)
        self.assertEqual(self.result("mesh", "a.mgz")["space"], "RAS")
        self.refuse("is it cut short?", "a.mgh", content[:900])
