/* The part of an object type that adds to its panel in the viewer. Any member may be NULL. */
#ifndef MW_SCENE_PARTS_PANEL_H
#define MW_SCENE_PARTS_PANEL_H

#include "io/volumes/histogram.h"
#include "scene/object.h"

enum {
    MW_PLOT_SAMPLES = 120
};

/* A curve over time. */
typedef struct mw_plot {
    const char *title, *unit;
    float times[MW_PLOT_SAMPLES], values[MW_PLOT_SAMPLES];
} mw_plot;

/* The values in an object's volume, drawn under its iso slider. */
typedef struct mw_levels {
    double lowest, highest;
    float bars[MW_HISTOGRAM_BINS]; /* From `lowest` to `highest`, each 0 to 1. */
    int bar_count;
    bool inside_below;
} mw_levels;

/* A part of an object that the user can hide. */
typedef struct mw_listed_part {
    const mw_part_identity *identity;
    bool is_shown;
} mw_listed_part;

typedef struct mw_panel_part {
    /* Fills in a curve that shows what its settings do. */
    void (*plot)(const mw_object *object, mw_plot *plot);

    /* Writes a few lines about its state. */
    mw_status (*caption)(mw_object *object, char *text, size_t size);
} mw_panel_part;

/* Returns the object's panel part, or an empty one. */
static inline const mw_panel_part *mw_panel_of(const mw_object *object) {
    static const mw_panel_part none = {0};
    return object->type->panel ? object->type->panel : &none;
}

#endif
