/* Units of length, and what a mesh's coordinates mean. */
#ifndef MW_GEOMETRY_UNITS_H
#define MW_GEOMETRY_UNITS_H

#include <stdbool.h>

/* Users can ask for those up to the nanometre. */
typedef enum mw_unit {
    MW_UNIT_NONE,
    MW_UNIT_M,
    MW_UNIT_CM,
    MW_UNIT_MM,
    MW_UNIT_UM,
    MW_UNIT_NM,
    MW_UNIT_ANGSTROM,
    MW_UNIT_PM,
    MW_UNIT_INCH,
    MW_UNIT_KM
} mw_unit;

/* The patient's directions along +X and +Y: right or left, and anterior or posterior. +Z is
 * superior. */
typedef enum mw_anatomy {
    MW_ANATOMY_UNKNOWN,
    MW_ANATOMY_RAS,
    MW_ANATOMY_LAS,
    MW_ANATOMY_LPS
} mw_anatomy;

/* All zeros say nothing. */
typedef struct mw_coordinates {
    mw_unit unit;
    mw_anatomy anatomy;
    bool is_z_up;
} mw_coordinates;

/* Returns a short name such as "mm", or NULL for no unit. */
const char *mw_unit_name(mw_unit unit);

/* Returns a unit's length. Without a unit, that is 1. */
double mw_unit_metres(mw_unit unit);

/* Finds a unit by any of its usual names, such as "um", "µm" or "micron". */
mw_unit mw_unit_find(const char *name);

/* Returns "RAS", "LAS" or "LPS", or NULL. */
const char *mw_anatomy_name(mw_anatomy anatomy);

/* Whether the patient looks along +Y. */
static inline bool mw_anatomy_faces_y(mw_anatomy anatomy) {
    return anatomy == MW_ANATOMY_RAS || anatomy == MW_ANATOMY_LAS;
}

/* Text that is returned by value, so that it needs no buffer. */
typedef struct mw_coordinates_note {
    char text[32];
} mw_coordinates_note;

/* Returns what is known, as in " SPACE=LPS UNITS=mm", for a file's header. 3D Slicer reads the
 * first, and knows only RAS and LPS. */
mw_coordinates_note mw_note_coordinates(mw_coordinates coordinates);

#endif
