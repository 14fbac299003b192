#include "geometry/units.h"

#include "base/error.h"
#include "base/letter_case.h"

#include <string.h>

/* In UTF-8 a micro sign is C2 B5 and a mu is CE BC. ImageJ writes Latin-1, or an escape. */
static const struct {
    double metres;
    const char *names[11];
} units[] = {
    [MW_UNIT_NONE] = {1, {NULL}},
    [MW_UNIT_M] = {1, {"m", "meter", "metre"}},
    [MW_UNIT_CM] = {1e-2, {"cm", "centimeter", "centimetre"}},
    [MW_UNIT_MM] = {1e-3, {"mm", "millimeter", "millimetre"}},
    [MW_UNIT_UM] = {1e-6,
                    {"um", "micron", "micrometer", "micrometre", "\xc2\xb5m", "\xce\xbcm", "\xb5m",
                     "\\u00b5m", "\\u03bcm"}},
    [MW_UNIT_NM] = {1e-9, {"nm", "nanometer", "nanometre"}},
    [MW_UNIT_ANGSTROM] = {1e-10, {"angstrom", "\xc3\x85", "\xe2\x84\xab", "\xc5", "\\u00c5"}},
    [MW_UNIT_PM] = {1e-12, {"pm", "picometer", "picometre"}},
    [MW_UNIT_INCH] = {0.0254, {"inch", "in", "inches"}},
    [MW_UNIT_KM] = {1e3, {"km", "kilometer", "kilometre"}}};

const char *mw_unit_name(mw_unit unit) {
    return units[unit].names[0];
}

double mw_unit_metres(mw_unit unit) {
    return units[unit].metres;
}

static bool is_name_or_plural(const char *text, const char *name) {
    if (strlen(name) > 4 && mw_starts_with_any_case(text, name) &&
        mw_equal_any_case(text + strlen(name), "s")) {
        return true;
    }
    return mw_equal_any_case(text, name);
}

mw_unit mw_unit_find(const char *name) {
    for (size_t unit = 0; unit < MW_COUNT(units); unit++) {
        for (const char *const *each = units[unit].names; *each; each++) {
            if (is_name_or_plural(name, *each)) {
                return (mw_unit)unit;
            }
        }
    }
    return MW_UNIT_NONE;
}

const char *mw_anatomy_name(mw_anatomy anatomy) {
    static const char *const names[] = {NULL, "RAS", "LAS", "LPS"};
    return names[anatomy];
}

mw_coordinates_note mw_note_coordinates(mw_coordinates coordinates) {
    mw_coordinates_note note = {""};
    int length = 0;
    if (coordinates.anatomy == MW_ANATOMY_RAS || coordinates.anatomy == MW_ANATOMY_LPS) {
        length = snprintf(note.text, sizeof note.text, " SPACE=%s",
                          mw_anatomy_name(coordinates.anatomy));
    }
    if (coordinates.unit != MW_UNIT_NONE) {
        snprintf(note.text + length, sizeof note.text - (size_t)length, " UNITS=%s",
                 mw_unit_name(coordinates.unit));
    }
    return note;
}
