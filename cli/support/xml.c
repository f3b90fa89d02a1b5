#include "support/xml.h"

#include "host_common/utf8.h"
#include "libhic/base/platform/text.h"
#include "support/errors.h"
#include "support/text.h"

#include <expat.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct builder {
    xml_document *document;
    xml_element *open;
    bool has_failed; /* for lack of memory */
} builder;

static bool copy_names(xml_element *element, const char *name, const char **attributes) {
    size_t count = 0;
    while (attributes[count])
        count++;
    element->name = strdup(name);
    element->attributes = calloc(count + 1, sizeof(char *));
    if (!element->name || !element->attributes)
        return false;
    for (size_t i = 0; i < count; i++)
        if (!(element->attributes[i] = strdup(attributes[i])))
            return false;
    return true;
}

static void start_element(void *user, const char *name, const char **attributes) {
    builder *tree = user;
    xml_element *element = tree->has_failed ? NULL : calloc(1, sizeof *element);
    tree->has_failed = !element || !copy_names(element, name, attributes);
    if (!element)
        return;
    xml_element *parent = element->parent = tree->open;
    element->made_before = tree->document->last_made;
    tree->open = tree->document->last_made = element;
    if (!parent) {
        tree->document->root = element;
        return;
    }
    *(parent->last_child ? &parent->last_child->next : &parent->first_child) = element;
    parent->last_child = element;
}

static void end_element(void *user, const char *name) {
    builder *tree = user;
    (void)name;
    if (tree->has_failed)
        return;
    tree->open->is_closed = true;
    tree->open = tree->open->parent;
}

static void add_text(void *user, const char *text, int nbytes) {
    builder *tree = user;
    xml_element *element = tree->open;
    char *longer =
        tree->has_failed ? NULL : realloc(element->text, element->text_nbytes + nbytes + 1);
    tree->has_failed = !longer;
    if (!longer)
        return;
    memcpy(longer + element->text_nbytes, text, nbytes);
    element->text = longer;
    element->text_nbytes += nbytes;
    longer[element->text_nbytes] = '\0';
}

hic_status xml_parse(const char *text, xml_document *document, hic_error *error) {
    *document = (xml_document){0};
    char *clean = host_to_utf8(text);
    XML_Parser parser = XML_ParserCreate("UTF-8");
    builder tree = {document, NULL, !clean || !parser || strlen(clean) > INT_MAX};
    if (!tree.has_failed) {
        XML_SetUserData(parser, &tree);
        XML_SetElementHandler(parser, start_element, end_element);
        XML_SetCharacterDataHandler(parser, add_text);
        const char *start = clean + strspn(clean, " \t\r\n");
        if (XML_Parse(parser, start, (int)strlen(start), true) != XML_STATUS_OK)
            document->fault = XML_ErrorString(XML_GetErrorCode(parser));
    }
    XML_ParserFree(parser);
    free(clean);
    return tree.has_failed ? no_memory(error) : HIC_OK;
}

void xml_free(xml_document *document) {
    for (xml_element *element; (element = document->last_made);) {
        document->last_made = element->made_before;
        for (char **word = element->attributes; word && *word; word++)
            free(*word);
        free(element->attributes);
        free(element->name);
        free(element->text);
        free(element);
    }
}

bool xml_is(const xml_element *element, const char *name) {
    return strcasecmp(element->name, name) == 0;
}

const char *xml_attribute(const xml_element *element, const char *name) {
    for (char **pair = element->attributes; *pair; pair += 2)
        if (strcasecmp(pair[0], name) == 0)
            return pair[1];
    return "";
}

const char *xml_text(const xml_element *element) { return element->text ? element->text : ""; }
