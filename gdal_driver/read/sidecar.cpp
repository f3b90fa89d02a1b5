#include "read/sidecar.h"

#include "metadata/domains.h"

namespace hic_driver {
namespace {

constexpr const char *LIST_ENTRY = "HICReplaces";

std::string part_of(const CPLXMLNode &child) {
    if (EQUAL(child.pszValue, "Metadata"))
        return ReplacedParts::metadata(CPLGetXMLValue(&child, "domain", ""));
    return child.pszValue;
}

/* GDAL keeps the file's values and the sidecar's in the same members for these. */
bool is_shared_with_file(const CPLXMLNode &child) {
    return EQUAL(child.pszValue, "Metadata") || EQUAL(child.pszValue, "Description");
}

bool holds_only_statistics(const CPLXMLNode &child) {
    if (part_of(child) != ReplacedParts::metadata(""))
        return false;
    for (const CPLXMLNode *item = child.psChild; item; item = item->psNext)
        if (item->eType == CXT_Element && !is_statistic(CPLGetXMLValue(item, "key", "")))
            return false;
    return true;
}

} // namespace

std::string ReplacedParts::metadata(const char *domain) {
    return "Metadata:" + CPLString(domain ? domain : "").toupper();
}

void ReplacedParts::load(const CPLXMLNode &element) {
    for (const CPLXMLNode *child = element.psChild; child; child = child->psNext) {
        if (child->eType != CXT_Element || EQUAL(child->pszValue, "PAMRasterBand") ||
            EQUAL(child->pszValue, "Histograms") ||
            (EQUAL(element.pszValue, "PAMRasterBand") && holds_only_statistics(*child)))
            continue;
        if (EQUAL(child->pszValue, LIST_ENTRY))
            add(*listed_.insert(CPLGetXMLValue(child, nullptr, "")).first);
        else
            add(part_of(*child));
    }
}

void ReplacedParts::merge_metadata(std::map<std::string, CPLStringList> from_file,
                                   GDALMajorObject &object) const {
    for (auto &entry : from_file) {
        const std::string &domain = entry.first;
        CPLStringList &lines = entry.second;
        if (listed_.count(metadata(domain.c_str())))
            continue;
        if (CSLConstList added = object.GDALMajorObject::GetMetadata(domain.c_str())) {
            if (is_document(domain.c_str()))
                continue;
            lines.Assign(CSLMerge(lines.StealList(), added));
        }
        object.GDALMajorObject::SetMetadata(lines.List(), domain.c_str());
    }
}

CPLXMLNode *ReplacedParts::save(CPLXMLNode *element, const char *element_name) const {
    CPLXMLTreeCloser saved(element ? element
                                   : CPLCreateXMLNode(nullptr, CXT_Element, element_name));
    bool has_content = !parts_.empty();
    for (CPLXMLNode *child = saved->psChild, *next = nullptr; child; child = next) {
        next = child->psNext;
        if (child->eType != CXT_Element)
            continue;
        if (is_shared_with_file(*child) && !has(part_of(*child))) {
            CPLRemoveXMLChild(saved.get(), child);
            CPLDestroyXMLNode(child);
        } else {
            has_content = true;
        }
    }
    for (const std::string &part : parts_)
        CPLCreateXMLElementAndValue(saved.get(), LIST_ENTRY, part.c_str());
    return has_content ? saved.release() : nullptr;
}

} // namespace hic_driver
