/* Builds the tree of an XML document, through Expat. */
#include "io/xml.h"

#include "io/files.h"

#include <ctype.h>
#include <expat.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_ELEMENTS = 1 << 20,
    BLOCK = 1 << 16
};

typedef struct builder {
    XML_Parser parser;
    mw_xml_element **root;
    mw_xml_element *open;
    size_t count;
    const char *last;
    bool is_stopped;
    const char *problem; /* Why it stopped, unless that was at `last`. */
} builder;

static void stop(builder *tree, const char *problem) {
    tree->is_stopped = true;
    tree->problem = problem;
    XML_StopParser(tree->parser, XML_FALSE);
}

static char *append(char *end, const char *string) {
    const size_t size = strlen(string) + 1;
    memcpy(end, string, size);
    return end + size;
}

static mw_xml_element *make_element(const char *name, const char **attributes) {
    size_t size = strlen(name) + 2;
    for (const char **each = attributes; *each; each++) {
        size += strlen(*each) + 1;
    }

    mw_xml_element *made = calloc(1, sizeof *made + size);
    if (made) {
        char *end = append(made->strings, name);
        for (const char **each = attributes; *each; each++) {
            end = append(end, *each);
        }
    }
    return made;
}

static void XMLCALL open_element(void *data, const char *name, const char **attributes) {
    builder *tree = data;
    const char *colon = strchr(name, ':');
    mw_xml_element *made = NULL;
    if (++tree->count <= MAX_ELEMENTS) {
        made = make_element(colon ? colon + 1 : name, attributes);
    }
    if (!made) {
        stop(tree, "too many elements");
        return;
    }

    mw_xml_element *parent = tree->open;
    if (!parent) {
        *tree->root = made;
    } else if (parent->last_child) {
        parent->last_child = parent->last_child->next = made;
    } else {
        parent->last_child = parent->first_child = made;
    }
    made->parent = parent;
    made->content = (uint64_t)XML_GetCurrentByteIndex(tree->parser) +
                    (uint64_t)XML_GetCurrentByteCount(tree->parser);
    tree->open = made;

    if (tree->last && strcmp(made->strings, tree->last) == 0) {
        stop(tree, NULL);
    }
}

static void XMLCALL close_element(void *data, const char *name) {
    (void)name;
    builder *tree = data;
    if (!tree->is_stopped) {
        tree->open = tree->open->parent;
    }
}

static void XMLCALL add_text(void *data, const char *text, int length) {
    char *kept = ((builder *)data)->open->text;
    for (size_t i = 0, end = strlen(kept); i < (size_t)length && end + 1 < MW_XML_TEXT_SIZE; i++) {
        if (!isspace((unsigned char)text[i])) {
            kept[end++] = text[i];
        }
    }
}

/* Entities can swell a small file without bound, and none of our formats has them. */
static void XMLCALL refuse_doctype(void *data, const char *name, const char *system,
                                   const char *public_name, int has_subset) {
    (void)name;
    (void)system;
    (void)public_name;
    (void)has_subset;
    stop(data, "a DOCTYPE is not allowed");
}

static mw_status start(builder *tree, mw_error *error) {
    *tree->root = NULL;
    tree->parser = XML_ParserCreate(NULL);
    if (!tree->parser) {
        return MW_OUT_OF_MEMORY(error);
    }
    XML_SetUserData(tree->parser, tree);
    XML_SetElementHandler(tree->parser, open_element, close_element);
    XML_SetCharacterDataHandler(tree->parser, add_text);
    XML_SetStartDoctypeDeclHandler(tree->parser, refuse_doctype);
    return MW_OK;
}

/* A `size` of 0 ends the document. */
static mw_status feed(builder *tree, const char *bytes, size_t size, mw_error *error) {
    if (XML_Parse(tree->parser, bytes, (int)size, size == 0) == XML_STATUS_OK ||
        (tree->is_stopped && !tree->problem)) {
        return MW_OK;
    }
    return MW_FAIL(error, MW_ERROR_FILE, "its XML is not valid at line %lu: %s",
                   (unsigned long)XML_GetCurrentLineNumber(tree->parser),
                   tree->problem ? tree->problem : XML_ErrorString(XML_GetErrorCode(tree->parser)));
}

mw_status mw_xml_parse(const char *text, mw_xml_element **root, mw_error *error) {
    builder tree = {.root = root};
    mw_status status = start(&tree, error);
    for (size_t left = strlen(text), size = 1; status == MW_OK && size > 0; left -= size) {
        size = left < BLOCK ? left : BLOCK;
        status = feed(&tree, text, size, error);
        text += size;
    }
    XML_ParserFree(tree.parser);
    return status;
}

mw_status mw_xml_read(const char *path, const char *last, mw_xml_element **root, mw_error *error) {
    FILE *file = NULL;
    uint64_t length = 0;
    *root = NULL;
    MW_TRY(mw_open_input(path, &file, &length, error));

    builder tree = {.root = root, .last = last};
    mw_status status = start(&tree, error);
    for (size_t size = 1; status == MW_OK && size > 0 && !tree.is_stopped;) {
        char block[BLOCK];
        size = fread(block, 1, sizeof block, file);
        status = feed(&tree, block, size, error);
    }
    XML_ParserFree(tree.parser);
    fclose(file);
    return status;
}
