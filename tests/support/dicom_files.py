"""Writing DICOM series, through pydicom."""

import io

import numpy as np
import pydicom
from pydicom.dataset import Dataset, FileMetaDataset
from pydicom.uid import ExplicitVRLittleEndian, generate_uid

PATIENT = "Zzyzx^Quux"
CT, ENHANCED_CT = "1.2.840.10008.5.1.4.1.1.2", "1.2.840.10008.5.1.4.1.1.2.1"


def item(**tags):
    made = Dataset()
    for name, value in tags.items():
        setattr(made, name, value)
    return made


def encode(pixels, series=1, syntax=ExplicitVRLittleEndian, **tags):
    """One file, whose pixels are indexed [y, x] or [frame, y, x]."""
    data = item(
        SOPClassUID=CT,
        SOPInstanceUID=generate_uid(entropy_srcs=[str(series), str(tags), str(pixels)]),
        SeriesInstanceUID=f"1.2.3.{series}",
        StudyInstanceUID="1.2.3",
        SeriesNumber=series,
        Modality="CT",
        PatientName=PATIENT,
        SeriesDescription=PATIENT,
        Rows=pixels.shape[-2],
        Columns=pixels.shape[-1],
        SamplesPerPixel=1,
        PhotometricInterpretation="MONOCHROME2",
        BitsAllocated=8 * pixels.itemsize,
        BitsStored=8 * pixels.itemsize,
        HighBit=8 * pixels.itemsize - 1,
        PixelRepresentation=int(pixels.dtype.kind == "i"),
    )
    data.update(item(**tags))
    data.is_little_endian = syntax.is_little_endian
    data.is_implicit_VR = syntax.is_implicit_VR
    order = "<" if syntax.is_little_endian else ">"
    data.add_new("PixelData", "OW", pixels.astype(pixels.dtype.newbyteorder(order)).tobytes())
    data.file_meta = FileMetaDataset(item(TransferSyntaxUID=syntax))

    file = io.BytesIO()
    pydicom.dcmwrite(file, data, write_like_original=False)
    return file.getvalue()


def slices(volume, positions=None, **tags):
    """A file for each plane. Unless the tags say otherwise, a voxel's place is its index."""
    if positions is None:
        positions = np.outer(np.arange(len(volume)), [0, 0, 1])
    usual = {"ImageOrientationPatient": [1, 0, 0, 0, 1, 0], "PixelSpacing": [1, 1]}
    return [
        encode(plane, InstanceNumber=z + 1, ImagePositionPatient=list(place), **usual | tags)
        for z, (plane, place) in enumerate(zip(volume, np.round(positions, 6), strict=True))
    ]
