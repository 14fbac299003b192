/* The two ways to mesh a slab of labels. Each sets the mesher's counts, and fills its buffers. */
#ifndef MW_SYSTEMS_LABELS_BACKENDS_H
#define MW_SYSTEMS_LABELS_BACKENDS_H

#include "systems/labels/state.h"

mw_status mw_labels_run_kernels(mw_label_mesher *mesher, mw_label_slab slab);

mw_status mw_labels_run_reference(mw_label_mesher *mesher, mw_label_slab slab);

#endif
