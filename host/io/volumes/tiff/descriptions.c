#include "io/volumes/tiff/descriptions.h"

#include "io/text.h"

#include <ctype.h>
#include <jansson.h>
#include <math.h>
#include <string.h>

enum {
    VALUE_SIZE = 64
};

/* Returns the value of a line "key=value" in ImageJ's description, or NULL. */
static const char *imagej_text(const mw_tiff_file *file, const char *key, char text[VALUE_SIZE]) {
    const char *notes = mw_tiff_description(file);
    snprintf(text, VALUE_SIZE, "\n%s=", key);
    const char *found = strncmp(notes, "ImageJ=", 7) == 0 ? strstr(notes, text) : NULL;
    if (!found) {
        return NULL;
    }
    found += strlen(text);
    snprintf(text, VALUE_SIZE, "%.*s", (int)strcspn(found, "\r\n"), found);
    return text;
}

static double imagej_number(const mw_tiff_file *file, const char *key, double otherwise) {
    char text[VALUE_SIZE];
    double number = 0;
    if (imagej_text(file, key, text) && mw_parse_number(text, &number) && number > 0) {
        return number;
    }
    return otherwise;
}

/* Only ImageJ's resolution is a spacing. Other programs give dots per inch for a printer, and
 * nothing for the third axis. */
void mw_tiff_read_calibration(const mw_tiff_file *file, mw_volume *volume) {
    static const uint32_t tags[] = {TIFFTAG_XRESOLUTION, TIFFTAG_YRESOLUTION};
    for (int axis = 0; axis < 2 && imagej_number(file, "images", 0) > 0; axis++) {
        float resolution = 0;
        if (TIFFGetField(file->tiff, tags[axis], &resolution) && isnormal(resolution)) {
            volume->to_world[axis][axis] = 1 / (double)resolution;
        }
    }
    volume->to_world[2][2] = imagej_number(file, "spacing", 1);

    char names[3][VALUE_SIZE];
    mw_volume_set_units(volume, (const char *[]){imagej_text(file, "unit", names[0]),
                                                 imagej_text(file, "yunit", names[1]),
                                                 imagej_text(file, "zunit", names[2])});
}

/* Pages that the description does not account for are further slices. */
static mw_hyperstack read_imagej_axes(const mw_tiff_file *file, size_t pages) {
    mw_hyperstack stack = {.letters = "CZT",
                           .sizes = {imagej_number(file, "channels", 1),
                                     imagej_number(file, "slices", 1),
                                     imagej_number(file, "frames", 1)}};
    const double images = fmax(imagej_number(file, "images", 1), (double)pages);
    const int open_axis = stack.sizes[1] == 1 && stack.sizes[2] > 1 ? 2 : 1;
    stack.sizes[open_axis] = images / stack.sizes[0] / stack.sizes[3 - open_axis];
    return stack;
}

/* The shape is that of a NumPy array, and ends with the page's own axes. */
static bool read_shape(json_t *notes, size_t own_axes, mw_hyperstack *stack) {
    json_t *shape = json_object_get(notes, "shape");
    const char *letters = json_string_value(json_object_get(notes, "axes"));
    const size_t count = json_array_size(shape);
    if (count <= own_axes || count > own_axes + MW_MAX_PAGE_AXES) {
        return false;
    }

    for (size_t axis = 0; axis < count - own_axes; axis++) {
        const size_t index = count - own_axes - 1 - axis;
        const bool is_named = letters && strlen(letters) == count;
        stack->letters[axis] = (char)(is_named ? toupper((unsigned char)letters[index]) : '?');
        stack->sizes[axis] = json_number_value(json_array_get(shape, index));
    }
    return true;
}

/* tifffile stores an axis of 3 or 4 planes as the colours of one page. */
mw_hyperstack mw_tiff_read_axes(const mw_tiff_file *file, size_t pages, mw_volume *volume) {
    if (imagej_number(file, "images", 0) > 0) {
        return read_imagej_axes(file, pages);
    }

    const int samples = mw_tiff_samples(file);
    const bool is_planar = samples > 1 && mw_tiff_is_planar(file);
    mw_hyperstack stack = {.samples = is_planar ? samples : 1};
    json_t *notes = json_loads(mw_tiff_description(file), 0, NULL);
    const bool has_shape = read_shape(notes, samples > 1 && !is_planar ? 3 : 2, &stack);
    json_decref(notes);

    if (has_shape && mw_hyperstack_stride(&stack, strlen(stack.letters)) == (double)pages &&
        (!is_planar || stack.sizes[0] == samples)) {
        return stack;
    }
    if (has_shape) {
        mw_volume_warn(volume, "its description does not fit its pages, which are taken as slices");
    }
    if (is_planar) {
        return (mw_hyperstack){"??", {samples, (double)pages}, .samples = samples};
    }
    return (mw_hyperstack){"?", {(double)pages}, .samples = 1};
}
