"""zmesh_labels.py VOLUME FOLDER: a PLY file for each label, unsimplified. The caller times it."""

import json
import sys
from importlib.metadata import version
from pathlib import Path

import nibabel
import numpy as np
from zmesh import Mesher


def main() -> None:
    image = nibabel.Nifti1Image.from_filename(sys.argv[1])
    mesher = Mesher(image.header.get_zooms())
    mesher.mesh(np.asanyarray(image.dataobj), close=True)

    labels = mesher.ids()
    triangles = 0
    for label in labels:
        mesh = mesher.get(label, normals=False, reduction_factor=0)
        (Path(sys.argv[2]) / f"{label}.ply").write_bytes(mesh.to_ply())
        triangles += len(mesh.faces)
    peer = f"zmesh {version('zmesh')}"
    print(json.dumps({"peer": peer, "labels": len(labels), "triangles": triangles}))


if __name__ == "__main__":
    main()
