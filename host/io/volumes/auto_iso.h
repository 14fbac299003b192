/* Chooses an iso value from a volume's samples. docs/volumes.md gives the rules. */
#ifndef MW_IO_VOLUMES_AUTO_ISO_H
#define MW_IO_VOLUMES_AUTO_ISO_H

#include "io/volumes/histogram.h"
#include "io/volumes/source.h"

/* Is given some whole rows of samples. */
typedef void mw_sample_visitor(void *visitor, const void *samples, size_t count);

/* Passes all of a volume's samples to a visitor. It can be called again. */
typedef mw_status mw_sample_pass(void *source, mw_sample_visitor *visit, void *visitor);

typedef struct mw_iso_choice {
    double sample, value; /* The iso value, in the units of the samples and of the file. */

    bool has_several_labels; /* It is a mask, and they are all inside. */
    bool is_plain;           /* It was given, or is Otsu's on all samples. */
    char reason[176];        /* Empty unless it was chosen. */
} mw_iso_choice;

/* Call before reading. Takes the iso value that the options fix, or `asked`, or the file's own.
 * Returns false if there is none, so that one must be chosen. */
bool mw_use_given_iso(mw_volume *volume, double asked, mw_iso_choice *choice);

/* If the choice has found several labels, makes them one mask. Returns whether it has, so that the
 * samples must be read again. Otherwise the surface would lean away from high labels. */
bool mw_switch_to_labels(mw_volume *volume, mw_iso_choice *choice);

/* `range` must have measured all the samples. */
mw_status mw_choose_iso(const mw_volume *volume, const mw_histogram *range, mw_sample_pass *pass,
                        void *source, mw_iso_choice *choice, mw_error *error);

/* The same for a volume whose samples are all in memory. */
mw_status mw_choose_iso_of_whole(const mw_volume *volume, const mw_histogram *range,
                                 const void *samples, mw_iso_choice *choice, mw_error *error);

#endif
