#include "io/xml.h"

#include "io/text.h"

#include <stdlib.h>
#include <string.h>

/* It does not recurse, since a file can nest without end. */
void mw_xml_free(mw_xml_element *root) {
    for (mw_xml_element *element = root; element;) {
        mw_xml_element *child = element->first_child;
        if (child) {
            element->first_child = child->next;
            element = child;
            continue;
        }
        mw_xml_element *parent = element->parent;
        free(element);
        element = parent;
    }
}

static const mw_xml_element *first_named(const mw_xml_element *element, const char *name) {
    while (element && strcmp(element->strings, name) != 0) {
        element = element->next;
    }
    return element;
}

const mw_xml_element *mw_xml_child(const mw_xml_element *parent, const char *name) {
    return parent ? first_named(parent->first_child, name) : NULL;
}

const mw_xml_element *mw_xml_next(const mw_xml_element *element) {
    return element ? first_named(element->next, element->strings) : NULL;
}

static const char *after(const char *string) {
    return string + strlen(string) + 1;
}

const char *mw_xml_attribute(const mw_xml_element *element, const char *name,
                             const char *otherwise) {
    if (!element) {
        return otherwise;
    }
    for (const char *key = after(element->strings); *key; key = after(after(key))) {
        if (strcmp(key, name) == 0) {
            return after(key);
        }
    }
    return otherwise;
}

mw_status mw_xml_numbers(const mw_xml_element *element, const char *name, int count,
                         double *numbers, mw_error *error) {
    const char *text = mw_xml_attribute(element, name, NULL);
    if (text && !mw_parse_numbers(text, count, numbers)) {
        return MW_FAIL(error, MW_ERROR_FILE, "%s: \"%.200s\" is not %d number%s", name, text, count,
                       count == 1 ? "" : "s");
    }
    return MW_OK;
}
