/* JSON as people type it, and as we print it. */
#ifndef MW_FORMATS_JSON_H
#define MW_FORMATS_JSON_H

#include "compute/error.h"

#include <jansson.h>

/* Takes any Unicode encoding, comments and trailing commas. A message gives the line and column. */
mw_status mw_parse_json(const char *bytes, size_t size, json_t **root, mw_error *error);

json_t *mw_json_triple(const double values[3]);

/* A string from bytes that may not be UTF-8, such as a file's name. */
json_t *mw_json_text(const char *text);

#endif
