#include "sidecars/aux_xml.h"

#include "files/input.h"
#include "geo/crs_items.h"
#include "support/colour_interpretation.h"
#include "support/errors.h"
#include "support/metadata_items.h"
#include "support/text.h"
#include "support/xml.h"

#include <stdlib.h>
#include <string.h>

typedef struct aux_reader {
    const char *path;
    hic_image *image;
    hic_error *error;
} aux_reader;

static hic_status left_out(const aux_reader *reader, const xml_element *element) {
    warning("%s: its %s is left out; gdal_translate keeps it", reader->path, element->name);
    return HIC_OK;
}

/* `element` has the attributes that go with the CRS. */
static hic_status read_crs(aux_reader *reader, const xml_element *element, const char *text,
                           bool is_for_gcps) {
    const char *order = xml_attribute(element, "dataAxisToSRSAxisMapping");
    const char *epoch = xml_attribute(element, "coordinateEpoch");
    if (!text[0])
        return HIC_OK;
    const hic_status status = crs_items_set(reader->image, text, is_for_gcps, reader->error);
    if (status == HIC_ERROR_OPTION)
        return left_out(reader, element);
    TRY(status);
    if (order[0])
        TRY(hic_image_set_text(reader->image, HIC_WHOLE_IMAGE, HIC_DOMAIN,
                               is_for_gcps ? HIC_KEY_GCP_AXIS_ORDER : HIC_KEY_AXIS_ORDER, order,
                               reader->error));
    return epoch[0] ? hic_image_set_text(reader->image, HIC_WHOLE_IMAGE, HIC_DOMAIN,
                                         HIC_KEY_CRS_EPOCH, epoch, reader->error)
                    : HIC_OK;
}

static hic_status read_gcps(aux_reader *reader, const xml_element *list) {
    size_t count = 0;
    for (const xml_element *child = list->first_child; child; child = child->next)
        count++;
    hic_gcp *points = calloc(count + 1, sizeof *points), *point = points;
    if (!points)
        return no_memory(reader->error);
    bool is_valid = true;
    for (const xml_element *child = list->first_child; child; child = child->next, point++) {
        point->id = xml_attribute(child, "Id");
        point->info = xml_attribute(child, "Info");
        is_valid &= parse_number_list(xml_attribute(child, "Pixel"), &point->column, 1) &&
                    parse_number_list(xml_attribute(child, "Line"), &point->row, 1) &&
                    parse_number_list(xml_attribute(child, "X"), &point->x, 1) &&
                    parse_number_list(xml_attribute(child, "Y"), &point->y, 1);
        point->z = strtod(xml_attribute(child, "Z"), NULL);
    }
    const hic_status status = is_valid && count
                                  ? hic_image_set_gcps(reader->image, points, count, reader->error)
                                  : left_out(reader, list);
    free(points);
    TRY(status);
    return is_valid ? read_crs(reader, list, xml_attribute(list, "Projection"), true) : HIC_OK;
}

static hic_status read_metadata(aux_reader *reader, const xml_element *list, uint32_t band) {
    const char *domain = xml_attribute(list, "domain");
    if (xml_attribute(list, "format")[0]) {
        warning("%s: its domain %s is left out; gdal_translate keeps it", reader->path, domain);
        return HIC_OK;
    }
    for (const xml_element *item = list->first_child; item; item = item->next)
        if (xml_attribute(item, "key")[0] && !is_private_domain(domain))
            TRY(hic_image_set_text(reader->image, band, domain, xml_attribute(item, "key"),
                                   xml_text(item), reader->error));
    return HIC_OK;
}

static hic_status read_band_element(aux_reader *reader, const xml_element *element, uint32_t band) {
    static const char *const keys[][2] = {{"Description", HIC_KEY_NAME},
                                          {"Offset", HIC_KEY_OFFSET},
                                          {"Scale", HIC_KEY_SCALE},
                                          {"UnitType", HIC_KEY_UNIT}};
    const char *text = xml_text(element);
    hic_nodata nodata;
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (xml_is(element, keys[i][0]))
            return hic_image_set_text(reader->image, band, HIC_DOMAIN, keys[i][1], text,
                                      reader->error);
    if (xml_is(element, "Metadata"))
        return read_metadata(reader, element, band);
    if (xml_is(element, "ColorInterp"))
        return set_colour_interpretation(reader->image, band, text, reader->error);
    if (xml_is(element, "NoDataValue") &&
        parse_nodata(text, hic_image_sample_type(reader->image), &nodata))
        return hic_image_set_nodata(reader->image, band, nodata, reader->error);
    return xml_is(element, "Histograms") ? HIC_OK : left_out(reader, element);
}

static hic_status read_band(aux_reader *reader, const xml_element *element) {
    uint32_t number;
    if (!parse_whole_numbers(xml_attribute(element, "band"), &number, 1) || number == 0 ||
        number > hic_image_band_count(reader->image))
        return left_out(reader, element);
    for (const xml_element *child = element->first_child; child; child = child->next)
        TRY(read_band_element(reader, child, number - 1));
    return HIC_OK;
}

static hic_status read_element(aux_reader *reader, const xml_element *element) {
    double transform[6];
    if (xml_is(element, "SRS"))
        return read_crs(reader, element, xml_text(element), false);
    if (xml_is(element, "GeoTransform") && parse_number_list(xml_text(element), transform, 6))
        return hic_image_set_geotransform(reader->image, transform, reader->error);
    if (xml_is(element, "GCPList"))
        return read_gcps(reader, element);
    if (xml_is(element, "Metadata"))
        return read_metadata(reader, element, HIC_WHOLE_IMAGE);
    return xml_is(element, "PAMRasterBand") ? read_band(reader, element)
                                            : left_out(reader, element);
}

static hic_status read_document(aux_reader *reader, const xml_document *document) {
    const xml_element *root = document->root;
    if (document->fault || !xml_is(root, "PAMDataset") || !root->first_child) {
        warning("%s is not read: %s", reader->path,
                document->fault ? document->fault : "it holds nothing of GDAL's");
        return HIC_OK;
    }
    for (const xml_element *child = root->first_child; child; child = child->next)
        TRY(read_element(reader, child));
    return HIC_OK;
}

hic_status aux_xml_read(const char *path, hic_image *image, hic_error *error) {
    char *text;
    if (read_text_file(path, &text, error) != HIC_OK) {
        warning("%s is not read: %s", path, error->message);
        return HIC_OK;
    }
    xml_document document;
    hic_status status = xml_parse(text, &document, error);
    if (status == HIC_OK)
        status = read_document(&(aux_reader){path, image, error}, &document);
    xml_free(&document);
    free(text);
    return status;
}
