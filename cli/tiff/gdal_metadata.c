/*
 * The form is <GDALMetadata><Item name="" domain="" sample="" role="">value</Item>...
 * GDAL escapes each value twice.
 */
#include "tiff/gdal_metadata.h"

#include "host_common/byte_buffer.h"
#include "libhic/base/platform/text.h"
#include "support/colour_interpretation.h"
#include "support/errors.h"
#include "support/metadata_items.h"
#include "support/text.h"
#include "support/xml.h"
#include "tiff/colours.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* The properties of a band, which are items with a role. */
static const struct {
    const char *role, *name, *key;
} properties[] = {
    {"offset", "OFFSET", HIC_KEY_OFFSET},
    {"scale", "SCALE", HIC_KEY_SCALE},
    {"unittype", "UNITTYPE", HIC_KEY_UNIT},
    {"description", "DESCRIPTION", HIC_KEY_NAME},
};
#define ROLE_OF_COLOUR "colorinterp"

static const struct {
    char character;
    const char *name;
} entities[] = {{'&', "amp;"}, {'<', "lt;"}, {'>', "gt;"}, {'"', "quot;"}, {'\'', "apos;"}};

/* ---- Reading ---- */

/* Reads the entity that follows an '&'; returns what comes after it, or NULL for none. */
static const char *read_entity(const char *text, char *character) {
    for (size_t i = 0; i < COUNT_OF(entities); i++)
        if (after_prefix(text, entities[i].name)) {
            *character = entities[i].character;
            return text + strlen(entities[i].name);
        }
    if (*text != '#')
        return NULL;
    char *end;
    const long code = text[1] == 'x' ? strtol(text + 2, &end, 16) : strtol(text + 1, &end, 10);
    if (*end != ';' || code < 1 || code > 127)
        return NULL;
    *character = (char)code;
    return end + 1;
}

static void unescape(char *text) {
    for (const char *from = text; (*text = *from++); text++) {
        const char *rest = *text == '&' ? read_entity(from, text) : NULL;
        if (rest)
            from = rest;
    }
}

static hic_status store_item(const xml_element *item, hic_image *image, hic_error *error) {
    const char *name = xml_attribute(item, "name"), *domain = xml_attribute(item, "domain");
    const char *role = xml_attribute(item, "role");
    uint32_t band;
    if (!parse_whole_numbers(xml_attribute(item, "sample"), &band, 1))
        band = HIC_WHOLE_IMAGE;
    const bool is_of_band = band < hic_image_band_count(image);
    if (!name[0] || is_private_domain(domain) || !(is_of_band || band == HIC_WHOLE_IMAGE))
        return HIC_OK;
    if (item->text)
        unescape(item->text);
    if (is_of_band && strcasecmp(role, ROLE_OF_COLOUR) == 0)
        return set_colour_interpretation(image, band, xml_text(item), error);
    for (size_t i = 0; is_of_band && i < COUNT_OF(properties); i++)
        if (strcasecmp(role, properties[i].role) == 0)
            return hic_image_set_text(image, band, HIC_DOMAIN, properties[i].key, xml_text(item),
                                      error);
    return hic_image_set_text(image, band, domain, name, xml_text(item), error);
}

hic_status gdal_metadata_read(TIFF *tiff, hic_image *image, hic_error *error) {
    const char *stored = tiff_text(tiff, TIFFTAG_GDAL_METADATA);
    if (!stored || !stored[0])
        return HIC_OK;
    xml_document document;
    hic_status status = xml_parse(stored, &document, error);
    if (document.fault)
        warning("%s: GDAL's metadata is left out from its first fault on: %s", TIFFFileName(tiff),
                document.fault);
    for (const xml_element *item = document.root ? document.root->first_child : NULL;
         item && status == HIC_OK; item = item->next)
        if (xml_is(item, "Item") && item->is_closed)
            status = store_item(item, image, error);
    xml_free(&document);
    return status;
}

/* ---- Writing ---- */

/* `ampersand` starts each entity: "&" escapes once, and "&amp;" twice. */
static void put_escaped(host_buffer *xml, const char *text, const char *ampersand) {
    for (; *text; text++) {
        const char *entity = NULL;
        for (size_t i = 0; i < COUNT_OF(entities); i++)
            if (entities[i].character == *text)
                entity = entities[i].name;
        char written[16] = {*text};
        if (entity)
            (void)snprintf(written, sizeof written, "%s%s", ampersand, entity);
        /* XML itself has no way to say these. */
        else if (iscntrl((unsigned char)*text) && *text != '\n' && *text != '\t')
            (void)snprintf(written, sizeof written, "&amp;#%d;", *text);
        host_append_text(xml, written);
    }
}

static void put_attribute(host_buffer *xml, const char *name, const char *value) {
    if (!value[0])
        return;
    host_append_text(xml, " ");
    host_append_text(xml, name);
    host_append_text(xml, "=\"");
    put_escaped(xml, value, "&");
    host_append_text(xml, "\"");
}

static void put_item(host_buffer *xml, uint32_t band, const char *domain, const char *name,
                     const char *role, const char *value) {
    host_append_text(xml, "  <Item");
    put_attribute(xml, "name", name);
    put_attribute(xml, "domain", domain);
    if (band != HIC_WHOLE_IMAGE)
        put_attribute(xml, "sample", format_number(band).text);
    put_attribute(xml, "role", role);
    host_append_text(xml, ">");
    put_escaped(xml, value, "&amp;");
    host_append_text(xml, "</Item>\n");
}

static void put_items(host_buffer *xml, const hic_image *image, uint32_t band) {
    const hic_item *item;
    for (size_t i = 0; (item = hic_image_item(image, band, i)); i++) {
        if (is_private_domain(item->domain) || item == extended_colour_interpretation(image, band))
            continue;
        if (strlen(item->value) == item->value_nbytes)
            put_item(xml, band, item->domain, item->key, "", item->value);
        else
            warning("the item %s of the domain '%s' is left out: it is not one text", item->key,
                    item->domain);
    }
}

static void put_band(host_buffer *xml, TIFF *tiff, const hic_image *image, uint32_t band) {
    put_items(xml, image, band);
    for (size_t i = 0; i < COUNT_OF(properties); i++) {
        const char *value = host_item_text(image, band, HIC_DOMAIN, properties[i].key);
        if (value)
            put_item(xml, band, "", properties[i].name, properties[i].role, value);
    }
    const hic_role role = hic_image_role(image, band);
    if (extended_colour_interpretation(image, band) ||
        (role != tiff_implied_interpretation(tiff, band) && role != HIC_ROLE_PALETTE))
        put_item(xml, band, "", "COLORINTERP", ROLE_OF_COLOUR,
                 colour_interpretation_name(image, band));
    if (host_item_text(image, band, HIC_DOMAIN, HIC_KEY_CATEGORIES) ||
        host_item_text(image, band, HIC_DOMAIN, HIC_KEY_ATTRIBUTE_TABLE))
        warning("the category names or attribute table of band %u are left out: a TIFF has no "
                "place for them (gdal_translate keeps them in a second file)",
                band + 1);
}

hic_status gdal_metadata_write(TIFF *tiff, const hic_image *image, hic_error *error) {
    static const char opening[] = "<GDALMetadata>\n", closing[] = "</GDALMetadata>\n";
    host_buffer xml = {0};
    host_append_text(&xml, opening);
    put_items(&xml, image, HIC_WHOLE_IMAGE);
    for (uint32_t band = 0; band < hic_image_band_count(image); band++)
        put_band(&xml, tiff, image, band);
    host_append_text(&xml, closing);

    hic_status status = xml.has_failed ? no_memory(error) : HIC_OK;
    if (status == HIC_OK && xml.nbytes > strlen(opening) + strlen(closing))
        status =
            tiff_check_tag(TIFFSetField(tiff, TIFFTAG_GDAL_METADATA, xml.data), "metadata", error);
    free(xml.data);
    return status;
}
