"""Readers and a judge for the meshes that the command writes. They share nothing with it."""

import json
import struct
import zipfile
from xml.etree import ElementTree

import numpy as np

CORE = "{http://schemas.microsoft.com/3dmanufacturing/core/2015/02}"


def read_glb(path):
    """Returns its JSON, and the corners of each mesh's triangles."""
    data = path.read_bytes()
    (length,) = struct.unpack_from("<I", data, 12)
    document = json.loads(data[20 : 20 + length])

    def array(index, kind, width):
        accessor = document["accessors"][index]
        start = document["bufferViews"][accessor["bufferView"]]["byteOffset"]
        start += 28 + length + accessor["byteOffset"]
        return np.frombuffer(data, kind, width * accessor["count"], start).reshape(-1, 3)

    primitives = [mesh["primitives"][0] for mesh in document["meshes"]]
    return document, [
        array(each["attributes"]["POSITION"], "<f4", 3)[array(each["indices"], "<u4", 1)]
        for each in primitives
    ]


def read_3mf(path):
    """Returns its model, and the corners of each object's triangles."""
    with zipfile.ZipFile(path) as archive:
        assert archive.testzip() is None
        target = ElementTree.fromstring(archive.read("_rels/.rels"))[0].get("Target")
        model = ElementTree.fromstring(archive.read(target[1:]))

    def table(element, tag, names, kind):
        rows = [[row.get(name) for name in names] for row in element.iter(CORE + tag)]
        return np.array(rows, kind)

    return model, [
        table(each, "vertex", "xyz", "f4")[table(each, "triangle", ["v1", "v2", "v3"], "i8")]
        for each in model.iter(CORE + "object")
    ]


def count_crossings(corners):
    """How often an edge passes through the inside of a triangle. For a few thousand of them."""
    corners = corners.astype("f8")
    low, high = corners.min(axis=1), corners.max(axis=1)
    near = np.ones((len(corners),) * 2, bool)
    for axis in range(3):
        near &= low[:, None, axis] <= high[None, :, axis]
    first, second = np.nonzero(near & near.T)
    a, b, c = corners[second].swapaxes(0, 1)

    def volume(p, q, r, s):
        return np.einsum("ij,ij->i", np.cross(q - p, r - p), s - p)

    count = 0
    for edge in range(3):
        p, q = corners[first, edge], corners[first, (edge + 1) % 3]
        ends = np.array([volume(a, b, c, p), -volume(a, b, c, q)])
        sides = np.array([volume(p, q, a, b), volume(p, q, b, c), volume(p, q, c, a)])
        count += (
            (abs(np.sign(ends.round(10)).sum(0)) == 2) & (abs(np.sign(sides.round(10)).sum(0)) == 3)
        ).sum()
    return count
