/* Takes the place of the XML parser in a build without Expat. */
#include "io/xml.h"

mw_status mw_xml_parse(const char *text, mw_xml_element **root, mw_error *error) {
    (void)text;
    *root = NULL;
    return MW_FAIL(error, MW_ERROR_FILE,
                   "this build cannot read XML; install Expat and build it again");
}

mw_status mw_xml_read(const char *path, const char *last, mw_xml_element **root, mw_error *error) {
    (void)last;
    return mw_xml_parse(path, root, error);
}
