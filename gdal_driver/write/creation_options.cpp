#include "write/creation_options.h"

#include "metadata/domains.h"
#include "write/geotiff/image_options.h"
#include "write/geotiff/passed_over.h"
#include "write/resampling.h"

#include <cstring>
#include <vector>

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

constexpr hic_option_info driver_option(const char *name, hic_option_kind kind, const char *help,
                                        const char *const *choices = nullptr) {
    return {name, kind, choices, 0, 128, nullptr, nullptr, help};
}

constexpr hic_option_kind TEXT_OPTION = HIC_OPTION_FILE;
constexpr const char *PIXEL_TYPES[] = {"DEFAULT", "SIGNEDBYTE", nullptr};
constexpr const char *OVERVIEW_SOURCES[] = {"AUTO", "IGNORE_EXISTING", "FORCE_USE_EXISTING", "NONE",
                                            nullptr};
constexpr const char *ZOOM_STRATEGIES[] = {"AUTO", "LOWER", "UPPER", nullptr};

/* These are named as in GTiff and COG, and the driver gives them their effect. */
std::vector<hic_option_info> driver_options() {
    std::vector<hic_option_info> options = {
        {"PIXELTYPE", HIC_OPTION_CHOICE, PIXEL_TYPES, 0, 0, "DEFAULT", nullptr,
         "Whether samples of type Byte are signed"},
        driver_option("NBITS", HIC_OPTION_INTEGER,
                      "The bits of a sample. Larger values are clipped"),
        driver_option("PHOTOMETRIC", TEXT_OPTION,
                      "What the first bands show: MINISBLACK, MINISWHITE, PALETTE, RGB or CMYK"),
        driver_option("ALPHA", TEXT_OPTION,
                      "Whether the band after the colours is alpha: YES, NO or PREMULTIPLIED"),
        driver_option("COPY_SRC_MDD", TEXT_OPTION, "NO leaves out the source's metadata"),
        driver_option("SRC_MDD", TEXT_OPTION,
                      "A domain of metadata to copy, and no others. May be repeated"),
        driver_option("TFW", HIC_OPTION_BOOLEAN, "Also write a .tfw world file"),
        driver_option("WORLDFILE", HIC_OPTION_BOOLEAN, "Also write a .wld world file"),
        driver_option("RPB", HIC_OPTION_BOOLEAN, "Also write the RPCs as a .RPB file"),
        driver_option("RPCTXT", HIC_OPTION_BOOLEAN, "Also write the RPCs as a _RPC.TXT file"),
        driver_option("RESAMPLING", TEXT_OPTION,
                      "The default of OVERVIEW_RESAMPLING and WARP_RESAMPLING"),
        driver_option("COPY_SRC_OVERVIEWS", HIC_OPTION_BOOLEAN,
                      "Look at the source's overviews, and make smooth ones if those are"),
        driver_option("OVERVIEWS", HIC_OPTION_CHOICE,
                      "Whether the source's overviews decide the resampling", OVERVIEW_SOURCES),
        driver_option("TILING_SCHEME", TEXT_OPTION,
                      "Reproject to a scheme that the COG driver knows, as GoogleMapsCompatible"),
        driver_option("ZOOM_LEVEL", HIC_OPTION_INTEGER, "The scheme's level for the full size"),
        driver_option("ZOOM_LEVEL_STRATEGY", HIC_OPTION_CHOICE, "How that level is chosen",
                      ZOOM_STRATEGIES),
        driver_option("ALIGNED_LEVELS", HIC_OPTION_INTEGER,
                      "The levels whose tiles match those of the scheme"),
        driver_option("TARGET_SRS", TEXT_OPTION, "Reproject to this CRS"),
        driver_option("RES", TEXT_OPTION, "The size of a pixel in TARGET_SRS"),
        driver_option("EXTENT", TEXT_OPTION, "The extent in TARGET_SRS: minx,miny,maxx,maxy"),
        driver_option("WARP_RESAMPLING", TEXT_OPTION, "The resampling for reprojection"),
        driver_option("ADD_ALPHA", HIC_OPTION_BOOLEAN, "Whether reprojection adds an alpha band")};
    for (const char *name : COLOUR_PROFILE_OPTIONS)
        options.push_back(
            driver_option(name, TEXT_OPTION, "Sets this item of the domain COLOR_PROFILE"));
    return options;
}

/* Throws for a value that is none of the option's choices. */
bool is_for_driver(const char *name, const char *value) {
    static const std::vector<hic_option_info> options = driver_options();
    for (const hic_option_info &info : options) {
        if (!EQUAL(info.name, name))
            continue;
        if (info.choices && CSLFindString(info.choices, value) < 0)
            throw Failure(CPLE_IllegalArg, std::string(info.name) + " must be one of " +
                                               joined(info.choices) + ", not " + value);
        return true;
    }
    return EQUAL(name, "OVERVIEW_RESAMPLING") && !is_own_resampling(value);
}

/* What to do in place of an option that is typed from habit, or null. */
const char *advice_for(const char *name) {
    if (EQUAL(name, "COMPRESS"))
        return "leave it out to lose nothing; for loss as in JPEG, use METHOD=OBJECT_DCT with "
               "OBJECT_MASK=NONE and QUALITY";
    if (EQUAL(name, "APPEND_SUBDATASET"))
        return "a file holds one raster";
    /* libhic would take the name, after GDAL has warned that the driver does not. */
    return std::strchr(name, '-') ? "in GDAL, a name has _ in place of -" : nullptr;
}

bool has_object_method(CSLConstList options) {
    return STARTS_WITH_CI(CSLFetchNameValueDef(options, "METHOD", ""), "OBJECT");
}

/* In a COG, QUALITY belongs to the codec, and is passed over with it. */
bool is_quality_of_codec(const char *name, CSLConstList options) {
    return EQUAL(name, "QUALITY") && CSLFetchNameValue(options, "COMPRESS") &&
           !has_object_method(options);
}

} // namespace

std::string creation_option_list() {
    const CPLXMLTreeCloser list(CPLCreateXMLNode(nullptr, CXT_Element, "CreationOptionList"));
    for (size_t i = 0; const hic_option_info *info = hic_option_at(i); i++) {
        hic_option_info shown = *info;
        if (EQUAL(shown.name, "OVERVIEW_RESAMPLING"))
            shown.choices = resampling_names();
        /* Given the choices, GDAL would add BAND for many sources, and so make larger files. */
        if (EQUAL(shown.name, "INTERLEAVE")) {
            shown.kind = TEXT_OPTION;
            shown.choices = nullptr;
        }
        add_option(list.get(), shown);
    }
    for (const hic_option_info &info : driver_options())
        add_option(list.get(), info);
    return TextPtr(CPLSerializeXMLTree(list.get())).get();
}

OptionsPtr parse_options(CSLConstList options) {
    auto parsed = make<OptionsPtr>(hic_options_new);
    /* Meant for all drivers, so a value that libhic refuses is no error here. */
    if (const char *count = CPLGetConfigOption("GDAL_NUM_THREADS", nullptr))
        hic_options_set(parsed.get(), "NUM_THREADS", count, nullptr);

    for (CSLConstList option = options; option && *option; option++) {
        const char *equals = std::strchr(*option, '=');
        if (!equals)
            throw Failure(CPLE_IllegalArg,
                          std::string("a creation option is NAME=VALUE, not ") + *option);
        const std::string name(*option, equals - *option);
        /* '@' marks GDAL's notes to itself. */
        if (name[0] == '@' || is_for_driver(name.c_str(), equals + 1) ||
            is_passed_over(name.c_str(), equals + 1) || is_quality_of_codec(name.c_str(), options))
            continue;
        if (const char *advice = advice_for(name.c_str()))
            throw Failure(CPLE_IllegalArg,
                          std::string("HIC has no option ") + *option + ": " + advice);
        const bool is_other_interleave =
            EQUAL(name.c_str(), "INTERLEAVE") && is_one_of(equals + 1, {"LINE", "TILE"});
        call(hic_options_set, parsed.get(), name.c_str(),
             is_other_interleave ? "PIXEL" : equals + 1);
    }
    return parsed;
}

bool asks_for_signed_bytes(CSLConstList options) {
    return EQUAL(CSLFetchNameValueDef(options, "PIXELTYPE", "DEFAULT"), "SIGNEDBYTE");
}

bool reprojects(CSLConstList options) {
    return CSLFetchNameValue(options, "TARGET_SRS") ||
           !EQUAL(CSLFetchNameValueDef(options, "TILING_SCHEME", "CUSTOM"), "CUSTOM");
}

bool can_update_created(CSLConstList options) {
    for (const char *name : {"MAX_Z_ERROR", "BACKGROUND_MAX_Z_ERROR", "RATE", "NBITS", "TFW",
                             "WORLDFILE", "RPB", "RPCTXT"})
        if (CSLFetchNameValue(options, name))
            return false;
    return !has_object_method(options) && !reprojects(options);
}

} // namespace hic_driver
