/* The segments that 3D Slicer describes in the header of a .seg.nrrd. */
#ifndef MW_IO_VOLUMES_SEGMENTS_H
#define MW_IO_VOLUMES_SEGMENTS_H

#include "io/volumes/source.h"

/* Takes a line such as "Segment3_Name:=liver". Any other line is ignored. */
mw_status mw_segments_read_line(mw_volume *volume, const char *line, mw_error *error);

/* Call once the frames are known. Fills in what older files leave out, and numbers the segments. */
mw_status mw_segments_finish(mw_volume *volume, mw_error *error);

#endif
