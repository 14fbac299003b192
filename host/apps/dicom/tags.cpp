#include "apps/dicom/tags.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <gdcmSequenceOfItems.h>
#include <sstream>
#include <string>

namespace {

enum Tag : uint32_t {
    IMAGE_TYPE = 0x00080008,
    INSTANCE_UID = 0x00080018,
    MODALITY = 0x00080060,
    SLICE_THICKNESS = 0x00180050,
    SPACING_BETWEEN_SLICES = 0x00180088,
    SERIES_UID = 0x0020000e,
    SERIES_NUMBER = 0x00200011,
    INSTANCE_NUMBER = 0x00200013,
    POSITION = 0x00200032,
    ORIENTATION = 0x00200037,
    TIME_POINT = 0x00200100,
    FRAME_CONTENT = 0x00209111,
    PLANE_POSITION = 0x00209113,
    PLANE_ORIENTATION = 0x00209116,
    TIME_INDEX = 0x00209128,
    PHOTOMETRIC = 0x00280004,
    FRAMES = 0x00280008,
    ROWS = 0x00280010,
    COLUMNS = 0x00280011,
    PIXEL_SPACING = 0x00280030,
    BITS_ALLOCATED = 0x00280100,
    BITS_STORED = 0x00280101,
    REPRESENTATION = 0x00280103,
    PADDING = 0x00280120,
    PADDING_LIMIT = 0x00280121,
    INTERCEPT = 0x00281052,
    SLOPE = 0x00281053,
    LOOKUP_TABLE = 0x00283000,
    PIXEL_MEASURES = 0x00289110,
    VALUE_TRANSFORMATION = 0x00289145,
    DETECTORS = 0x00540022,
    FRAME_OFFSETS = 0x3004000c,
    DOSE_SCALING = 0x3004000e,
    SHARED_GROUPS = 0x52009229,
    FRAME_GROUPS = 0x52009230
};

using Sequence = gdcm::SmartPointer<gdcm::SequenceOfItems>;

bool has(const gdcm::DataSet &data, Tag tag) {
    return data.FindDataElement(gdcm::Tag(tag)) && !data.GetDataElement(gdcm::Tag(tag)).IsEmpty();
}

std::string bytes_of(const gdcm::DataSet &data, Tag tag) {
    const gdcm::ByteValue *value =
        has(data, tag) ? data.GetDataElement(gdcm::Tag(tag)).GetByteValue() : nullptr;
    return value ? std::string(value->GetPointer(), value->GetLength()) : "";
}

/* Keeps only the allowed characters, which also drops the padding. */
void copy_text(const gdcm::DataSet &data, Tag tag, const char *allowed, char *text, size_t size) {
    size_t length = 0;
    for (const char c : bytes_of(data, tag)) {
        if (c != '\0' && strchr(allowed, c) && length + 1 < size) {
            text[length++] = c;
        }
    }
}

std::vector<double> decimals_of(const gdcm::DataSet &data, Tag tag) {
    std::string text = bytes_of(data, tag);
    std::replace(text.begin(), text.end(), '\\', ' ');
    std::replace(text.begin(), text.end(), ',', '.');
    std::istringstream words(text);
    std::vector<double> numbers;
    for (double number = 0; words >> number;) {
        numbers.push_back(number);
    }
    return numbers;
}

/* Leaves the numbers as they are, unless the tag has enough. */
void read_decimals(const gdcm::DataSet &data, Tag tag, size_t count, double *numbers) {
    const std::vector<double> found = decimals_of(data, tag);
    if (found.size() >= count) {
        std::copy_n(found.begin(), count, numbers);
    }
}

template <typename Integer> double binary_of(const gdcm::DataSet &data, Tag tag, double otherwise) {
    const std::string bytes = bytes_of(data, tag);
    Integer number = 0;
    if (bytes.size() < sizeof number) {
        return otherwise;
    }
    memcpy(&number, bytes.data(), sizeof number);
    return number;
}

uint32_t short_of(const gdcm::DataSet &data, Tag tag) {
    return static_cast<uint32_t>(binary_of<uint16_t>(data, tag, 0));
}

Sequence sequence_of(const gdcm::DataSet &data, Tag tag) {
    return has(data, tag) ? data.GetDataElement(gdcm::Tag(tag)).GetValueAsSQ() : Sequence();
}

const gdcm::DataSet *item_of(const Sequence &sequence, size_t index) {
    if (!sequence || index >= sequence->GetNumberOfItems()) {
        return nullptr;
    }
    return &sequence->GetItem(index + 1).GetNestedDataSet();
}

void read_frame_tags(const gdcm::DataSet &data, mw_dicom_frame &frame) {
    read_decimals(data, POSITION, 3, frame.position);
    read_decimals(data, ORIENTATION, 6, frame.orientation);
    read_decimals(data, PIXEL_SPACING, 2, frame.spacing);
    read_decimals(data, SLICE_THICKNESS, 1, &frame.gap);
    read_decimals(data, SPACING_BETWEEN_SLICES, 1, &frame.gap);
    read_decimals(data, SLOPE, 1, &frame.slope);
    read_decimals(data, DOSE_SCALING, 1, &frame.slope);
    read_decimals(data, INTERCEPT, 1, &frame.intercept);
    read_decimals(data, TIME_POINT, 1, &frame.time);
    frame.time = binary_of<uint32_t>(data, TIME_INDEX, frame.time);
}

/* An enhanced file has the same tags, each within a sequence of one item. */
void read_groups(const gdcm::DataSet *groups, mw_dicom_frame &frame) {
    for (const Tag tag : {DETECTORS, PLANE_POSITION, PLANE_ORIENTATION, PIXEL_MEASURES,
                          VALUE_TRANSFORMATION, FRAME_CONTENT}) {
        const Sequence sequence = groups ? sequence_of(*groups, tag) : Sequence();
        if (item_of(sequence, 0)) {
            read_frame_tags(*item_of(sequence, 0), frame);
        }
    }
}

void move_along_normal(mw_dicom_frame &frame, double distance) {
    const double *row = frame.orientation;
    const double *column = frame.orientation + 3;
    for (int axis = 0; axis < 3; axis++) {
        const int next = (axis + 1) % 3;
        const int last = (axis + 2) % 3;
        frame.position[axis] += distance * (row[next] * column[last] - row[last] * column[next]);
    }
}

uint32_t find_flags(const gdcm::DataSet &data) {
    const std::string type = bytes_of(data, IMAGE_TYPE);
    uint32_t flags = 0;
    if (short_of(data, REPRESENTATION) == 1) {
        flags |= MW_DICOM_SIGNED;
    }
    for (const char *word : {"LOCALIZER", "SCOUT", "TOPOGRAM", "SCREEN SAVE"}) {
        if (type.find(word) != std::string::npos) {
            flags |= MW_DICOM_SCOUT;
        }
    }
    if (type.find("MOSAIC") != std::string::npos) {
        flags |= MW_DICOM_MOSAIC;
    }
    if (has(data, LOOKUP_TABLE)) {
        flags |= MW_DICOM_LOOKUP_TABLE;
    }
    return flags;
}

} // namespace

mw_dicom_image describe_image(const gdcm::DataSet &data) {
    mw_dicom_image image = {};
    copy_text(data, SERIES_UID, "0123456789.", image.series_uid, sizeof image.series_uid);
    copy_text(data, INSTANCE_UID, "0123456789.", image.instance_uid, sizeof image.instance_uid);
    copy_text(data, MODALITY, "ABCDEFGHIJKLMNOPQRSTUVWXYZ", image.modality, sizeof image.modality);
    image.series_number = image.instance_number = NAN;
    read_decimals(data, SERIES_NUMBER, 1, &image.series_number);
    read_decimals(data, INSTANCE_NUMBER, 1, &image.instance_number);

    image.columns = short_of(data, COLUMNS);
    image.rows = short_of(data, ROWS);
    image.bits_allocated = short_of(data, BITS_ALLOCATED);
    image.bits_stored = short_of(data, BITS_STORED);
    image.flags = find_flags(data);

    const auto padding_of =
        image.flags & MW_DICOM_SIGNED ? binary_of<int16_t> : binary_of<uint16_t>;
    image.padding[0] = padding_of(data, PADDING, NAN);
    image.padding[1] = padding_of(data, PADDING_LIMIT, image.padding[0]);

    double frames = 1;
    read_decimals(data, FRAMES, 1, &frames);
    if (bytes_of(data, PHOTOMETRIC).find("MONOCHROME") != std::string::npos && frames >= 0 &&
        frames <= static_cast<double>(MW_DICOM_MAX_FRAMES)) {
        image.frames = std::max(static_cast<uint32_t>(frames), 1u);
    }
    return image;
}

/* Older files of several frames give only the first position, and then offsets or a spacing. */
std::vector<mw_dicom_frame> describe_frames(const gdcm::DataSet &data, uint32_t count) {
    mw_dicom_frame common = {
        {NAN, NAN, NAN}, {NAN, NAN, NAN, NAN, NAN, NAN}, {NAN, NAN}, NAN, 1, 0, 0};
    read_frame_tags(data, common);
    read_groups(&data, common);
    read_groups(item_of(sequence_of(data, SHARED_GROUPS), 0), common);

    const Sequence own_groups = sequence_of(data, FRAME_GROUPS);
    const std::vector<double> offsets = decimals_of(data, FRAME_OFFSETS);
    std::vector<mw_dicom_frame> frames(count, common);
    for (size_t i = 1; i < count; i++) {
        move_along_normal(frames[i], i < offsets.size() ? offsets[i] - offsets[0]
                                                        : static_cast<double>(i) * common.gap);
    }
    for (size_t i = 0; i < count; i++) {
        read_groups(item_of(own_groups, i), frames[i]);
    }
    return frames;
}
