#include "write/creation_options.h"

#include "metadata/domains.h"

#include <algorithm>
#include <cstring>

namespace hic_driver {
namespace {

std::string joined(const char *const *words) {
    std::string text;
    for (; *words; words++)
        text.append(text.empty() ? "" : ", ").append(*words);
    return text;
}

/* GDAL has no type for a number that may also be a word. */
const char *type_of(const hic_option_info &info) {
    switch (info.kind) {
    case HIC_OPTION_CHOICE:
        return "string-select";
    case HIC_OPTION_INTEGER:
        return info.choices ? "string" : "int";
    case HIC_OPTION_REAL:
        return "float";
    case HIC_OPTION_BOOLEAN:
        return "boolean";
    default:
        return "string";
    }
}

std::string description_of(const hic_option_info &info) {
    std::string text = info.help;
    if (info.choices && info.kind != HIC_OPTION_CHOICE)
        text +=
            ". Takes " + joined(info.choices) + " or a " +
            (info.kind == HIC_OPTION_FILE ? "file, which may be a raster or polygons" : "number");
    if (info.methods)
        text += ". For METHOD=" + joined(info.methods);
    return text;
}

void add_option(CPLXMLNode *list, const hic_option_info &info) {
    CPLXMLNode *option = CPLCreateXMLNode(list, CXT_Element, "Option");
    CPLAddXMLAttributeAndValue(option, "name", info.name);
    CPLAddXMLAttributeAndValue(option, "type", type_of(info));
    CPLAddXMLAttributeAndValue(option, "description", description_of(info).c_str());
    if (info.default_value)
        CPLAddXMLAttributeAndValue(option, "default", info.default_value);
    if (info.kind == HIC_OPTION_REAL || (info.kind == HIC_OPTION_INTEGER && !info.choices)) {
        CPLAddXMLAttributeAndValue(option, "min", text_of(info.minimum).c_str());
        CPLAddXMLAttributeAndValue(option, "max", text_of(info.maximum).c_str());
    }
    if (info.kind == HIC_OPTION_CHOICE)
        for (const char *const *choice = info.choices; *choice; choice++)
            CPLCreateXMLElementAndValue(option, "Value", *choice);
}

void add_pixel_type_option(CPLXMLNode *list) {
    const char *const choices[] = {"DEFAULT", "SIGNEDBYTE", nullptr};
    add_option(list, {"PIXELTYPE", HIC_OPTION_CHOICE, choices, 0, 0, "DEFAULT", nullptr,
                      "Whether samples of type Byte are signed"});
}

bool is_one_of(const char *word, std::initializer_list<const char *> words) {
    return std::any_of(words.begin(), words.end(),
                       [&](const char *other) { return EQUAL(word, other); });
}

/*
 * A rasterio profile carries these from a GeoTIFF to any output. They cannot change a
 * pixel, and GDAL has already warned that this driver does not have them.
 */
bool is_tiff_layout(const char *name, const char *value) {
    if (EQUAL(name, "COMPRESS"))
        return is_one_of(value, {"NONE", "DEFLATE", "LZW", "ZSTD", "LZMA", "PACKBITS", "CCITTRLE",
                                 "CCITTFAX3", "CCITTFAX4", "LERC", "LERC_DEFLATE", "LERC_ZSTD"});
    return is_one_of(name, {"TILED", "BLOCKXSIZE", "BLOCKYSIZE", "INTERLEAVE", "PREDICTOR",
                            "BIGTIFF", "SPARSE_OK", "LEVEL", "ZLEVEL", "ZSTD_LEVEL", "LZMA_PRESET",
                            "COPY_SRC_OVERVIEWS", "STATISTICS"});
}

/* What to do in place of an option that is typed from habit, or null. */
const char *advice_for(const char *name) {
    if (EQUAL(name, "COMPRESS"))
        return "leave it out to lose nothing; for loss as in JPEG, use METHOD=OBJECT_DCT with "
               "OBJECT_MASK=NONE and QUALITY";
    if (EQUAL(name, "RESAMPLING"))
        return "use OVERVIEW_RESAMPLING";
    if (EQUAL(name, "PHOTOMETRIC"))
        return "leave it out; gdal_translate -colorinterp sets the roles of the bands";
    /* libhic would take the name, after GDAL has warned that the driver does not. */
    return std::strchr(name, '-') ? "in GDAL, a name has _ in place of -" : nullptr;
}

} // namespace

std::string creation_option_list() {
    const CPLXMLTreeCloser list(CPLCreateXMLNode(nullptr, CXT_Element, "CreationOptionList"));
    for (size_t i = 0; const hic_option_info *info = hic_option_at(i); i++)
        add_option(list.get(), *info);
    add_pixel_type_option(list.get());
    return TextPtr(CPLSerializeXMLTree(list.get())).get();
}

OptionsPtr parse_options(CSLConstList options) {
    auto parsed = make<OptionsPtr>(hic_options_new);
    /* Meant for all drivers, so a value that libhic refuses is no error here. */
    if (const char *count = CPLGetConfigOption("GDAL_NUM_THREADS", nullptr))
        hic_options_set(parsed.get(), "NUM_THREADS", count, nullptr);

    for (; options && *options; options++) {
        const char *equals = std::strchr(*options, '=');
        if (!equals)
            throw Failure(CPLE_IllegalArg,
                          std::string("a creation option is NAME=VALUE, not ") + *options);
        const std::string name(*options, equals - *options);
        /* '@' marks GDAL's notes to itself. */
        if (name[0] == '@' || EQUAL(name.c_str(), "PIXELTYPE") ||
            is_tiff_layout(name.c_str(), equals + 1))
            continue;
        if (const char *advice = advice_for(name.c_str()))
            throw Failure(CPLE_IllegalArg,
                          std::string("HIC has no option ") + *options + ": " + advice);
        call(hic_options_set, parsed.get(), name.c_str(), equals + 1);
    }
    return parsed;
}

bool asks_for_signed_bytes(CSLConstList options) {
    const char *value = CSLFetchNameValueDef(options, "PIXELTYPE", "DEFAULT");
    if (!is_one_of(value, {"DEFAULT", "SIGNEDBYTE"}))
        throw Failure(CPLE_IllegalArg,
                      std::string("PIXELTYPE must be DEFAULT or SIGNEDBYTE, not ") + value);
    return EQUAL(value, "SIGNEDBYTE");
}

} // namespace hic_driver
