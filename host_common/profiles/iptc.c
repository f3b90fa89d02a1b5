#include "host_common/profiles/iptc.h"

#include "host_common/metadata.h"
#include "host_common/utf8.h"

#include <stdlib.h>
#include <string.h>

enum { MARKER = 0x1c, APPLICATION_RECORD = 2, HEADER_NBYTES = 5, MAX_VALUE_NBYTES = 0x7fff };

typedef struct dataset {
    uint8_t number;
    bool is_repeatable;
    const char *name;
} dataset;

static const dataset datasets[] = {
    {5, false, "ObjectName"},
    {7, false, "EditStatus"},
    {10, false, "Urgency"},
    {15, false, "Category"},
    {20, true, "SupplementalCategories"},
    {25, true, "Keywords"},
    {40, false, "SpecialInstructions"},
    {55, false, "DateCreated"},
    {60, false, "TimeCreated"},
    {65, false, "OriginatingProgram"},
    {80, true, "Byline"},
    {85, true, "BylineTitle"},
    {90, false, "City"},
    {92, false, "Sublocation"},
    {95, false, "ProvinceState"},
    {100, false, "CountryCode"},
    {101, false, "Country"},
    {103, false, "TransmissionReference"},
    {105, false, "Headline"},
    {110, false, "Credit"},
    {115, false, "Source"},
    {116, false, "CopyrightNotice"},
    {118, true, "Contact"},
    {120, false, "Caption"},
    {122, true, "Writer"},
};
enum { DATASET_COUNT = sizeof datasets / sizeof *datasets };

static size_t number_at(const uint8_t *bytes, size_t nbytes) {
    size_t number = 0;
    for (size_t i = 0; i < nbytes; i++)
        number = number << 8 | bytes[i];
    return number;
}

bool host_find_iptc(const uint8_t **data, size_t *nbytes) {
    enum { IPTC_RESOURCE = 0x404, NAME_OFFSET = 6, SHORTEST_RESOURCE = 12 };
    for (size_t at = 0; at + SHORTEST_RESOURCE <= *nbytes && !memcmp(*data + at, "8BIM", 4);) {
        const size_t id = number_at(*data + at + 4, 2);
        /* The name, with its length, and the value are each padded to an even size. */
        at += NAME_OFFSET + (((*data)[at + NAME_OFFSET] + 2u) & ~1u) + 4;
        const size_t length = at <= *nbytes ? number_at(*data + at - 4, 4) : 0;
        if (at > *nbytes || length > *nbytes - at)
            return false;
        if (id == IPTC_RESOURCE && length > 0) {
            *data += at;
            *nbytes = length;
            return true;
        }
        at += length + length % 2;
    }
    return false;
}

static void join_values(const uint8_t *data, size_t nbytes, uint8_t number, host_buffer *text) {
    for (size_t at = 0; at + HEADER_NBYTES <= nbytes && data[at] == MARKER;) {
        const size_t length = number_at(data + at + 3, 2);
        if (length > MAX_VALUE_NBYTES || length > nbytes - at - HEADER_NBYTES)
            return;
        if (data[at + 1] == APPLICATION_RECORD && data[at + 2] == number) {
            host_append(text, ";", text->nbytes > 0);
            host_append(text, data + at + HEADER_NBYTES, length);
        }
        at += HEADER_NBYTES + length;
    }
}

hic_status host_iptc_to_items(const uint8_t *data, size_t nbytes, hic_image *image,
                              hic_error *error) {
    /* Some programs leave Photoshop's wrapper on the block. */
    (void)host_find_iptc(&data, &nbytes);
    hic_status status = HIC_OK;
    for (size_t i = 0; status == HIC_OK && i < DATASET_COUNT; i++) {
        host_buffer text = {0};
        const char *name = datasets[i].name;
        join_values(data, nbytes, datasets[i].number, &text);
        if (text.has_failed)
            status = host_no_memory(error);
        else if (text.nbytes)
            status = host_set_foreign_text(image, HIC_WHOLE_IMAGE, HOST_IPTC_DOMAIN, name,
                                           text.data, text.nbytes, error);
        else
            status =
                hic_image_set_text(image, HIC_WHOLE_IMAGE, HOST_IPTC_DOMAIN, name, NULL, error);
        free(text.data);
    }
    return status;
}

void host_iptc_from_items(const hic_image *image, host_buffer *block) {
    /* The character set is UTF-8, and the record's version is 4. */
    static const char start[] = "\x1c\1\x5a\0\3\x1b%G\x1c\2\0\0\2\0\4";
    for (const dataset *set = datasets; set < datasets + DATASET_COUNT; set++) {
        const char *text = host_item_text(image, HIC_WHOLE_IMAGE, HOST_IPTC_DOMAIN, set->name);
        while (text && *text) {
            const size_t length = strcspn(text, set->is_repeatable ? ";" : "");
            const size_t kept = length < MAX_VALUE_NBYTES ? length : MAX_VALUE_NBYTES;
            host_append(block, start, block->nbytes ? 0 : sizeof start - 1);
            host_append(block, (uint8_t[]){MARKER, APPLICATION_RECORD, set->number}, 3);
            host_append_number(block, kept, 2);
            host_append(block, text, kept);
            text += length + (text[length] != '\0');
        }
    }
}
