/* A small XML document as a tree. Names are matched in any case, as GDAL matches them. */
#ifndef CLI_SUPPORT_XML_H
#define CLI_SUPPORT_XML_H

#include <hic/hic.h>

typedef struct xml_element {
    char *name;
    char **attributes; /* names and values in turn, ended by NULL */
    char *text;
    size_t text_nbytes;
    bool is_closed; /* false for those that a fault has cut short */
    struct xml_element *parent, *first_child, *last_child, *next;
    struct xml_element *made_before;
} xml_element;

typedef struct xml_document {
    xml_element *root; /* all up to any fault; NULL only with a fault */
    const char *fault; /* NULL where the document is well formed */
    xml_element *last_made;
} xml_document;

/* Bytes that are not UTF-8 are read as Latin-1. The document is to be freed even on failure. */
hic_status xml_parse(const char *text, xml_document *document, hic_error *error);
void xml_free(xml_document *document);

bool xml_is(const xml_element *element, const char *name);
/* Each gives "" for what is absent. */
const char *xml_attribute(const xml_element *element, const char *name);
const char *xml_text(const xml_element *element);

#endif
