#include "io/volumes/detect.h"

#include "base/error.h"
#include "io/stream.h"
#include "io/volumes/dicom/files.h"
#include "io/volumes/readers.h"
#include "io/volumes/terrain_file.h"

#include <string.h>

enum {
    PROBE = 512,
    MRC_STAMP = 208
};

typedef struct format {
    mw_status (*open)(mw_volume *volume, mw_error *error);
    const char *suffixes[10];
    size_t magic_size;
    const char *magics[5];
    bool (*has_magic)(const unsigned char *start); /* For one that is not a prefix. */
} format;

static bool is_mrc(const unsigned char *start) {
    return memcmp(start + MRC_STAMP, "MAP ", 4) == 0;
}

static bool is_vti(const unsigned char *start) {
    const char *text = (const char *)start;
    return text[strspn(text, "\xef\xbb\xbf \t\r\n")] == '<' && strstr(text, "<VTKFile");
}

static const format formats[] = {
    {mw_dicom_open, {".dcm", ".dicom", ".ima", ".zip"}, .has_magic = mw_has_dicom_preamble},
    {mw_nifti_open,
     {".nii", ".nii.gz", ".hdr", ".hdr.gz", ".img", ".img.gz"},
     .magic_size = 4,
     {"\x5c\1\0\0", "\0\0\1\x5c", "\x1c\2\0\0", "\0\0\2\x1c"}},
    {mw_nrrd_open, {".nrrd", ".nhdr"}, .magic_size = 4, {"NRRD"}},
    {mw_metaimage_open, {".mha", ".mhd"}, .magic_size = 5, {"Objec", "NDims"}},
    {mw_numpy_open, {".npy", ".npy.gz"}, .magic_size = 6, {"\x93NUMPY"}},
    {mw_tiff_open, {".tif", ".tiff"}, .magic_size = 4, {"II*\0", "MM\0*", "II+\0", "MM\0+"}},
    {mw_vox_open, {".vox"}, .magic_size = 4, {"VOX "}},
    {mw_terrain_volume_open, {".terrain"}, .magic_size = 8, {MW_TERRAIN_MAGIC}},
    {mw_vtk_open, {".vtk"}, .magic_size = 14, {"# vtk DataFile"}},
    {mw_vti_open, {".vti"}, .has_magic = is_vti},
    {mw_mgh_open, {".mgh", ".mgz", ".mgh.gz"}, .has_magic = mw_is_mgh},
    {mw_mrc_open,
     {".mrc", ".mrc.gz", ".map", ".map.gz", ".mrcs", ".rec", ".st", ".ccp4"},
     .has_magic = is_mrc}};

static bool has_magic(const format *each, const unsigned char *start) {
    for (const char *const *magic = each->magics; *magic; magic++) {
        if (memcmp(start, *magic, each->magic_size) == 0) {
            return true;
        }
    }
    return each->has_magic && each->has_magic(start);
}

static const format *find_format(const char *path) {
    unsigned char start[PROBE + 1] = {0};
    mw_stream_peek(path, start, PROBE);
    if (mw_has_dicom_preamble(start)) {
        return formats;
    }

    /* An MRC file starts with its width, which can be the size of a NIfTI header. An .img file
     * holds raw samples, which can start with anything. */
    const bool is_raw = mw_has_suffix(path, ".img") || mw_has_suffix(path, ".img.gz");
    const format *named = NULL;
    for (const format *each = formats + MW_COUNT(formats); each-- > formats;) {
        if (!is_raw && has_magic(each, start)) {
            return each;
        }
        for (const char *const *suffix = each->suffixes; *suffix; suffix++) {
            if (mw_has_suffix(path, *suffix)) {
                named = each;
            }
        }
    }

    /* Other formats are zip archives too, and start as DICOM without a preamble can. */
    const bool is_other = mw_has_suffix(path, ".npz") || mw_has_suffix(path, ".3mf") ||
                          mw_has_suffix(path, ".raw") || mw_has_suffix(path, ".stl");
    if (!named && !is_other && (mw_is_zip(start) || mw_may_be_dicom(start))) {
        return formats;
    }
    return named;
}

static bool is_picture(const char *path) {
    return mw_has_suffix(path, ".png") || mw_has_suffix(path, ".bmp");
}

bool mw_is_volume_file(const char *path) {
    return mw_is_folder(path) || find_format(path) || is_picture(path) ||
           mw_has_suffix(path, ".raw") || mw_has_suffix(path, ".raw.gz") ||
           mw_has_suffix(path, ".npz");
}

mw_status mw_open_any_format(mw_volume *volume, mw_error *error) {
    const char *path = volume->path;
    if (mw_is_folder(path) && volume->options.dims[0] == 0) {
        if (mw_is_zarr(path)) {
            return mw_zarr_open(volume, error);
        }
        if (mw_holds_slices(path)) {
            return mw_slices_open(volume, error);
        }
        return mw_dicom_open(volume, error);
    }

    /* Report a missing, unreadable or empty file in the same way for every format. */
    mw_stream *stream = NULL;
    uint64_t length = 0;
    MW_TRY(mw_stream_open(path, 0, MW_ENCODING_RAW, &stream, error));
    mw_stream_length(stream, 0, &length, error);
    mw_stream_close(stream);

    if (length == 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "the file is empty");
    }
    if (volume->options.dims[0] != 0) {
        return mw_raw_open(volume, error);
    }

    const format *found = find_format(path);
    if (found) {
        return found->open(volume, error);
    }

    if (mw_has_suffix(path, ".npz")) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "it is an archive of arrays; save one of them with numpy.save");
    }
    if (is_picture(path)) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "it is a single picture; give the folder that holds the slices");
    }
    return MW_FAIL(error, MW_ERROR_FILE,
                   "it is not NIfTI, DICOM, NRRD, MetaImage, NumPy, TIFF, MRC, MGH, VTK or "
                   "MagicaVoxel; for raw samples, give --dims and --type");
}
