/* An XML document as a tree of elements. Names lose their namespace prefixes. */
#ifndef MW_IO_XML_H
#define MW_IO_XML_H

#include "base/error.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    MW_XML_TEXT_SIZE = 64
};

typedef struct mw_xml_element mw_xml_element;

struct mw_xml_element {
    mw_xml_element *parent, *first_child, *last_child, *next;
    uint64_t content;            /* The offset of the byte after its opening tag. */
    char text[MW_XML_TEXT_SIZE]; /* The start of its text, without blanks. */
    /* Its name, and then each attribute's name and value, as strings. An empty name ends them. */
    char strings[];
};

/* Free the root even if one of these fails. */
mw_status mw_xml_parse(const char *text, mw_xml_element **root, mw_error *error);

/* Stops at the opening tag of the first element named `last`, since what follows may not be XML. */
mw_status mw_xml_read(const char *path, const char *last, mw_xml_element **root, mw_error *error);

void mw_xml_free(mw_xml_element *root);

/* Returns the first child of that name, or NULL. Here and below, the element may be NULL. */
const mw_xml_element *mw_xml_child(const mw_xml_element *parent, const char *name);

/* Returns the next sibling that has the element's name, or NULL. */
const mw_xml_element *mw_xml_next(const mw_xml_element *element);

/* Returns an attribute's value, or `otherwise`. */
const char *mw_xml_attribute(const mw_xml_element *element, const char *name,
                             const char *otherwise);

/* Reads an attribute of `count` numbers. If it is missing, `numbers` stay as they are. */
mw_status mw_xml_numbers(const mw_xml_element *element, const char *name, int count,
                         double *numbers, mw_error *error);

#endif
