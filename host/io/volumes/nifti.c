/* NIfTI-1 and NIfTI-2, as one file or as a .hdr and .img pair, and their ancestor Analyze 7.5.
 *
 * The NIfTI library is not used. It prints to the terminal, accepts truncated files, and is not
 * packaged everywhere. */
#include "base/error.h"
#include "io/stream.h"
#include "io/volumes/file_list.h"
#include "io/volumes/layout.h"
#include "io/volumes/readers.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    HEADER_1 = 348,
    HEADER_2 = 540,
    PAIR_PATH_SIZE = MW_PATH_SIZE + 16
};

/* The datatypes that a message can name. */
enum {
    COMPLEX_64 = 32,
    COMPLEX_128 = 1792,
    COMPLEX_256 = 2048,
    RGB = 128,
    RGBA = 2304
};

enum {
    INTENT_LABEL = 1002
};

/* A field's byte offset and type, in NIfTI-1 and in NIfTI-2. */
typedef struct field {
    size_t offsets[2];
    mw_scalar types[2];
} field;

static const field dim_field = {{40, 16}, {MW_INT16, MW_INT64}};
static const field datatype = {{70, 12}, {MW_INT16, MW_INT16}};
static const field intent_code = {{68, 504}, {MW_INT16, MW_INT32}};
static const field xyzt_units = {{123, 500}, {MW_UINT8, MW_INT32}};
static const field pixdim = {{76, 104}, {MW_FLOAT32, MW_FLOAT64}};
static const field vox_offset = {{108, 168}, {MW_FLOAT32, MW_INT64}};
static const field scl_slope = {{112, 176}, {MW_FLOAT32, MW_FLOAT64}};
static const field scl_inter = {{116, 184}, {MW_FLOAT32, MW_FLOAT64}};
static const field qform_code = {{252, 344}, {MW_INT16, MW_INT32}};
static const field sform_code = {{254, 348}, {MW_INT16, MW_INT32}};
static const field quatern_bcd = {{256, 352}, {MW_FLOAT32, MW_FLOAT64}};
static const field qoffset_xyz = {{268, 376}, {MW_FLOAT32, MW_FLOAT64}};
static const field srow_xyz = {{280, 400}, {MW_FLOAT32, MW_FLOAT64}};
static const size_t magic_offsets[2] = {344, 4};

typedef struct header {
    unsigned char bytes[HEADER_2];
    bool version_2;
    bool swapped;
} header;

static double read_value(const header *h, size_t offset, mw_scalar scalar, size_t index) {
    const size_t size = mw_scalar_size(scalar);
    unsigned char value[8];
    memcpy(value, h->bytes + offset + index * size, size);
    mw_swap_bytes(value, size, h->swapped);
    return mw_scalar_value(value, scalar);
}

/* Returns element `index` of a field. */
static double read_field(const header *h, field wanted, size_t index) {
    return read_value(h, wanted.offsets[h->version_2], wanted.types[h->version_2], index);
}

static mw_status read_header(const char *path, header *h, mw_error *error) {
    mw_stream *stream = NULL;
    size_t count = 0;
    MW_TRY(mw_stream_open(path, 0, MW_ENCODING_DETECT, &stream, error));
    const mw_status status =
        mw_stream_read_some(stream, 0, h->bytes, sizeof h->bytes, &count, error);
    mw_stream_close(stream);
    MW_TRY(status);

    for (int swapped = 0; swapped < 2; swapped++) {
        h->swapped = swapped;
        const double size = read_value(h, 0, MW_INT32, 0);
        if (size != HEADER_1 && size != HEADER_2) {
            continue;
        }

        if ((double)count < size) {
            return MW_FAIL(error, MW_ERROR_FILE,
                           "it has only %zu of a NIfTI header's %g bytes; is it cut short?", count,
                           size);
        }
        h->version_2 = size == HEADER_2;
        return MW_OK;
    }
    return MW_FAIL(error, MW_ERROR_FILE,
                   "it is not a NIfTI file: it does not start with a NIfTI header");
}

static const char *magic_of(const header *h) {
    return (const char *)h->bytes + magic_offsets[h->version_2];
}

static bool is_analyze(const header *h) {
    return magic_of(h)[0] != 'n' || (magic_of(h)[1] != '+' && magic_of(h)[1] != 'i');
}

static mw_status read_dims(const header *h, mw_volume *volume, mw_error *error) {
    double dim[8];
    for (size_t i = 0; i < 8; i++) {
        dim[i] = read_field(h, dim_field, i);
    }

    if (dim[0] < 3 || dim[0] > 7) {
        return MW_FAIL(error, MW_ERROR_FILE, "it has %g dimensions, and a volume needs 3 to 7",
                       dim[0]);
    }

    double frames = 1;
    for (int i = 4; i <= dim[0]; i++) {
        frames *= dim[i] == 0 ? 1 : dim[i];
    }
    if (frames > 1 && frames != dim[4]) {
        mw_volume_warn(
            volume,
            "each voxel holds a vector, whose values are taken as frames, after any time points");
    }
    return mw_volume_set_dims(volume, dim + 1, frames, error);
}

static mw_status read_type(const header *h, mw_volume *volume, mw_error *error) {
    /* The datatype of each mw_scalar. */
    static const int codes[] = {2, 256, 512, 4, 16, 768, 8, 1280, 1024, 64};
    const int code = (int)read_field(h, datatype, 0);
    for (size_t i = 0; i < MW_COUNT(codes); i++) {
        if (codes[i] == code) {
            volume->scalar = (mw_scalar)i;
            volume->big_endian = h->swapped;
            return MW_OK;
        }
    }

    if (code == RGB || code == RGBA) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "its samples are RGB colours, and a surface needs one number a voxel");
    }
    if (code == COMPLEX_64 || code == COMPLEX_128 || code == COMPLEX_256) {
        return MW_FAIL(
            error, MW_ERROR_FILE,
            "its samples are complex numbers, and a surface needs one real number a voxel");
    }
    return MW_FAIL(error, MW_ERROR_FILE,
                   "its datatype, %d, is not an integer or a float of 8 to 64 bits", code);
}

static double spacing_of(const header *h, size_t axis) {
    const double spacing = fabs(read_field(h, pixdim, axis + 1));
    return isnormal(spacing) ? spacing : 1;
}

static void read_quaternion(const header *h, mw_volume *volume) {
    /* Rounding can leave the three stored parts a little over unit length. */
    const double stored[3] = {read_field(h, quatern_bcd, 0), read_field(h, quatern_bcd, 1),
                              read_field(h, quatern_bcd, 2)};
    const double square = stored[0] * stored[0] + stored[1] * stored[1] + stored[2] * stored[2];
    const bool half_turn = square > 1 - 1e-7;
    const double scale = half_turn ? 1 / sqrt(square) : 1;
    const double w = half_turn ? 0 : sqrt(1 - square);
    const double q[3] = {stored[0] * scale, stored[1] * scale, stored[2] * scale};

    for (size_t column = 0; column < 3; column++) {
        const size_t next = (column + 1) % 3;
        const size_t last = (column + 2) % 3;
        const double flip = column == 2 && read_field(h, pixdim, 0) < 0 ? -1 : 1;
        const double step = flip * spacing_of(h, column);
        volume->to_world[column][column] = step * (1 - 2 * (q[next] * q[next] + q[last] * q[last]));
        volume->to_world[next][column] = step * 2 * (q[column] * q[next] + w * q[last]);
        volume->to_world[last][column] = step * 2 * (q[column] * q[last] - w * q[next]);
        volume->to_world[column][3] = read_field(h, qoffset_xyz, column);
    }
}

static void read_transform(const header *h, mw_volume *volume) {
    if (!is_analyze(h) && read_field(h, sform_code, 0) > 0) {
        for (size_t i = 0; i < 12; i++) {
            volume->to_world[i / 4][i % 4] = read_field(h, srow_xyz, i);
        }
    } else if (!is_analyze(h) && read_field(h, qform_code, 0) > 0) {
        read_quaternion(h, volume);
    } else {
        for (size_t axis = 0; axis < 3; axis++) {
            volume->to_world[axis][axis] = spacing_of(h, axis);
        }
    }

    if (!is_analyze(h)) {
        static const mw_unit units[8] = {MW_UNIT_NONE, MW_UNIT_M, MW_UNIT_MM, MW_UNIT_UM};
        volume->coordinates.unit = units[(int)read_field(h, xyzt_units, 0) & 7];
        volume->anatomy = MW_ANATOMY_RAS;
        volume->is_mask = read_field(h, intent_code, 0) == INTENT_LABEL;
    }

    const double slope = read_field(h, scl_slope, 0);
    const double intercept = read_field(h, scl_inter, 0);
    if (isnormal(slope)) {
        volume->slope = slope;
        volume->intercept = isfinite(intercept) ? intercept : 0;
    }
}

/* Returns the length of `path` without `extension` and any .gz after it, or 0 if it does not
 * end that way. */
static size_t stem_length(const char *path, const char *extension) {
    char compressed[16];
    snprintf(compressed, sizeof compressed, "%s.gz", extension);
    const char *suffix = mw_has_suffix(path, compressed) ? compressed : extension;
    return mw_has_suffix(path, suffix) ? strlen(path) - strlen(suffix) : 0;
}

/* Finds the other file of a .hdr and .img pair, in either letter case, compressed or not. */
static void find_pair_file(const char *other, size_t stem, const char *extension,
                           const char *capitals, char path[PAIR_PATH_SIZE]) {
    const char *const endings[][2] = {{extension, ""},   {capitals, ""},    {extension, ".gz"},
                                      {capitals, ".gz"}, {capitals, ".GZ"}, {extension, ""}};
    for (size_t i = 0; i < MW_COUNT(endings) && (i == 0 || !mw_is_regular_file(path)); i++) {
        snprintf(path, PAIR_PATH_SIZE, "%.*s%s%s", (int)stem, other, endings[i][0], endings[i][1]);
    }
}

static mw_status find_samples(const header *h, const char *header_path, mw_volume *volume,
                              mw_error *error) {
    const double offset = read_field(h, vox_offset, 0);
    if (!(offset >= 0 && offset < 1e15)) {
        return MW_FAIL(error, MW_ERROR_FILE, "vox_offset: %g is not a valid offset", offset);
    }

    const double header_size = h->version_2 ? HEADER_2 : HEADER_1;
    mw_layout layout = {.encoding = MW_ENCODING_DETECT, .skip = floor(offset)};
    if (!is_analyze(h) && magic_of(h)[1] == '+') {
        if (offset < header_size) {
            layout.skip = header_size + 4;
        }
        return mw_volume_use_layout(volume, &layout, error);
    }

    const size_t stem = stem_length(header_path, ".hdr");
    if (stem == 0) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "its header says that the samples are in another file, but its name does "
                       "not end in .hdr");
    }

    char path[PAIR_PATH_SIZE];
    find_pair_file(header_path, stem, ".img", ".IMG", path);
    layout.encoding = mw_has_suffix(path, ".gz") ? MW_ENCODING_DETECT : MW_ENCODING_RAW;

    const mw_status status = mw_names_add(&layout.files, "", path, error);
    if (status != MW_OK) {
        mw_names_release(&layout.files);
        return status;
    }
    return mw_volume_use_layout(volume, &layout, error);
}

mw_status mw_nifti_open(mw_volume *volume, mw_error *error) {
    const size_t image_stem = stem_length(volume->path, ".img");
    char path[PAIR_PATH_SIZE];
    snprintf(path, sizeof path, "%s", volume->path);
    if (image_stem > 0) {
        find_pair_file(volume->path, image_stem, ".hdr", ".HDR", path);
    }

    header h = {.swapped = false};
    const mw_status status = read_header(path, &h, error);
    if (image_stem > 0) {
        MW_TRY(MW_WRAP_ERROR(status, error, "%s: ", path));
    } else {
        MW_TRY(status);
    }

    MW_TRY(read_type(&h, volume, error));
    MW_TRY(read_dims(&h, volume, error));
    read_transform(&h, volume);
    return find_samples(&h, path, volume, error);
}
