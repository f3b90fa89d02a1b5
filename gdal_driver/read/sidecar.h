/*
 * Edits to a file that is open for reading go into GDAL's .aux.xml sidecar. That format
 * cannot say that something was removed, nor keep the file's own metadata out. So the
 * sidecar also lists the parts that it replaces, and the file has the say on all others.
 */
#ifndef HIC_GDAL_DRIVER_READ_SIDECAR_H
#define HIC_GDAL_DRIVER_READ_SIDECAR_H

#include <gdal_priv.h>

#include <map>
#include <set>
#include <string>

namespace hic_driver {

/* The replaced parts of one dataset or band, each named as its element in the sidecar. */
class ReplacedParts {
  public:
    static std::string metadata(const char *domain);

    void add(const std::string &part) { parts_.insert(part); }
    void remove(const std::string &part) { parts_.erase(part); }
    bool has(const std::string &part) const { return parts_.count(part) != 0; }
    bool is_empty() const { return parts_.empty(); }

    void load(const CPLXMLNode &element);
    /* Adds the file's metadata to what the sidecar has put into `object`. */
    void merge_metadata(std::map<std::string, CPLStringList> from_file,
                        GDALMajorObject &object) const;
    /*
     * Takes what GDAL would save, or null. Returns it with the list added and without
     * what came from the file, or null where nothing is left.
     */
    CPLXMLNode *save(CPLXMLNode *element, const char *element_name) const;

  private:
    std::set<std::string> parts_;
    /* Metadata in a sidecar from elsewhere is not listed, and adds to the file's. */
    std::set<std::string> listed_;
};

} // namespace hic_driver

#endif
