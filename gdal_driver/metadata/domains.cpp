#include "metadata/domains.h"

#include "host_common/metadata.h"
#include "support/handles.h"

#include <algorithm>
#include <charconv>
#include <cstring>
#include <set>
#include <string_view>

namespace hic_driver {
namespace {

/* The one item of a domain that is a document. */
constexpr const char *DOCUMENT_KEY = "doc";
/* The one item of a domain that is some other list than NAME=VALUE. No NAME has this form. */
constexpr const char *LINES_KEY = "=lines";

constexpr const char *PROFILE_DOMAIN = "COLOR_PROFILE";
constexpr const char *PROFILE_KEY = "SOURCE_ICC_PROFILE";

/* These describe a file, not its raster, and some of them name other files to open. */
bool is_about_the_file(const char *domain) {
    for (const char *name : {"IMAGE_STRUCTURE", "SUBDATASETS", "DERIVED_SUBDATASETS", "OVERVIEWS",
                             "ProxyOverviewRequest", "xml:VRT", "vrt_sources", "new_vrt_sources",
                             "LocationInfo", HIC_DOMAIN})
        if (EQUAL(domain, name))
            return true;
    return false;
}

bool has_unique_keys(CSLConstList lines) {
    std::set<std::string_view> keys;
    for (; *lines; lines++) {
        const char *equals = std::strchr(*lines, '=');
        if (!equals || equals == *lines || !keys.emplace(*lines, equals - *lines).second)
            return false;
    }
    return true;
}

void store_lines(hic_image *image, uint32_t band, const char *domain, const char *key,
                 CSLConstList lines) {
    std::string joined;
    for (; *lines; lines++)
        joined.append(*lines).push_back('\0');
    call(hic_image_set_item, image, band, domain, key, joined.data(), joined.size());
}

void append_lines(const hic_item &item, CPLStringList &lines) {
    for (size_t at = 0; at < item.value_nbytes; at += std::strlen(item.value + at) + 1)
        lines.AddString(item.value + at);
}

void store_domain(hic_image *image, uint32_t band, const char *domain, CSLConstList lines) {
    if (is_document(domain) && !lines[1])
        return call(hic_image_set_text, image, band, domain, DOCUMENT_KEY, lines[0]);
    if (is_document(domain) || !has_unique_keys(lines))
        return store_lines(image, band, domain, LINES_KEY, lines);
    for (; *lines; lines++) {
        const char *equals = std::strchr(*lines, '=');
        const std::string key(*lines, equals - *lines);
        if (band == HIC_WHOLE_IMAGE && EQUAL(domain, PROFILE_DOMAIN) && key == PROFILE_KEY)
            store_base64(image, band, HIC_KEY_ICC_PROFILE, equals + 1);
        else if (band == HIC_WHOLE_IMAGE || *domain || !is_statistic(key.c_str()))
            call(hic_image_set_text, image, band, domain, key.c_str(), equals + 1);
    }
}

} // namespace

bool is_statistic(const char *key) {
    return std::any_of(std::begin(STATISTICS_KEYS), std::end(STATISTICS_KEYS),
                       [&](const char *name) { return EQUAL(key, name); });
}

bool is_document(const char *domain) {
    return STARTS_WITH_CI(domain, "xml:") || STARTS_WITH_CI(domain, "json:");
}

void store_metadata(GDALMajorObject &source, hic_image *image, uint32_t band) {
    CPLStringList domains(source.GetMetadataDomainList());
    /* Some drivers serve domains that they do not list. */
    for (const char *domain : {"", "RPC", "GEOLOCATION", "xml:XMP", PROFILE_DOMAIN})
        if (domains.FindString(domain) < 0 && (band == HIC_WHOLE_IMAGE || !*domain))
            domains.AddString(domain);
    for (int i = 0; i < domains.size(); i++) {
        if (is_about_the_file(domains[i]))
            continue;
        CSLConstList lines = source.GetMetadata(domains[i]);
        if (lines && *lines)
            store_domain(image, band, domains[i], lines);
    }
}

std::map<std::string, CPLStringList> load_metadata(const hic_image *image, uint32_t band) {
    std::map<std::string, CPLStringList> domains;
    for (size_t i = 0; const hic_item *item = hic_image_item(image, band, i); i++) {
        if (is_about_the_file(item->domain))
            continue;
        CPLStringList &lines = domains[item->domain];
        if (std::strcmp(item->key, LINES_KEY) == 0)
            append_lines(*item, lines);
        else if (is_document(item->domain))
            lines.AddString(item->value);
        else
            lines.AddNameValue(item->key, item->value);
    }
    if (const std::string profile = load_base64(image, band, HIC_KEY_ICC_PROFILE); !profile.empty())
        domains[PROFILE_DOMAIN].SetNameValue(PROFILE_KEY, profile.c_str());
    return domains;
}

void store_text(hic_image *image, uint32_t band, const char *key, const char *text) {
    if (text && *text)
        call(hic_image_set_text, image, band, HIC_DOMAIN, key, text);
}

const char *load_text(const hic_image *image, uint32_t band, const char *key) {
    return host_item_text(image, band, HIC_DOMAIN, key);
}

void store_base64(hic_image *image, uint32_t band, const char *key, std::string text) {
    const int nbytes = CPLBase64DecodeInPlace(reinterpret_cast<GByte *>(text.data()));
    call(hic_image_set_item, image, band, HIC_DOMAIN, key, text.data(), nbytes);
}

std::string load_base64(const hic_image *image, uint32_t band, const char *key) {
    const hic_item *item = hic_image_find_item(image, band, HIC_DOMAIN, key);
    if (!item)
        return "";
    return TextPtr(CPLBase64Encode(static_cast<int>(item->value_nbytes),
                                   reinterpret_cast<const GByte *>(item->value)))
        .get();
}

void store_list(hic_image *image, uint32_t band, const char *key, CSLConstList list) {
    if (list && *list)
        store_lines(image, band, HIC_DOMAIN, key, list);
}

CPLStringList load_list(const hic_image *image, uint32_t band, const char *key) {
    CPLStringList list;
    if (const hic_item *item = hic_image_find_item(image, band, HIC_DOMAIN, key))
        append_lines(*item, list);
    return list;
}

std::string text_of(double number) {
    char text[32];
    return {text, std::to_chars(std::begin(text), std::end(text), number).ptr};
}

} // namespace hic_driver
