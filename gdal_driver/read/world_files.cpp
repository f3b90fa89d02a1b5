#include "read/world_files.h"

#include "support/vsi_paths.h"

#include <gdal_mdreader.h>

namespace hic_driver {
namespace {

/* Empty where there is none. */
std::string sibling_with(const std::string &path, const char *extension, char **siblings) {
    for (const CPLString &spelling : {CPLString(extension), CPLString(extension).toupper()}) {
        std::string sibling = CPLResetExtension(path.c_str(), spelling);
        if ((!siblings || CSLFindString(siblings, CPLGetFilename(sibling.c_str())) >= 0) &&
            is_present(sibling))
            return sibling;
    }
    return "";
}

std::unique_ptr<OGRSpatialReference> crs_from(const char *text) {
    auto crs = std::make_unique<OGRSpatialReference>();
    crs->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    const char *const limits[] = {"ALLOW_NETWORK_ACCESS=NO", "ALLOW_FILE_ACCESS=NO", nullptr};
    return text && *text && crs->SetFromUserInput(text, limits) == OGRERR_NONE ? std::move(crs)
                                                                               : nullptr;
}

bool read_tab(const std::string &path, char **siblings, WorldFile &found) {
    const std::string tab = sibling_with(path, "tab", siblings);
    GeoTransform transform = IDENTITY_TRANSFORM;
    char *wkt = nullptr;
    int count = 0;
    GDAL_GCP *gcps = nullptr;
    const bool is_read =
        !tab.empty() && GDALLoadTabFile(tab.c_str(), transform.data(), &wkt, &count, &gcps);
    const TextPtr owned_wkt(wkt);
    if (!is_read)
        return false;
    static char no_text[] = "";
    for (int i = 0; i < count; i++)
        found.gcps.push_back({no_text, no_text, gcps[i].dfGCPPixel, gcps[i].dfGCPLine,
                              gcps[i].dfGCPX, gcps[i].dfGCPY, gcps[i].dfGCPZ});
    GDALDeinitGCPs(count, gcps);
    CPLFree(gcps);
    if (count == 0)
        found.transform = transform;
    found.crs = crs_from(wkt);
    found.paths.AddString(tab.c_str());
    return true;
}

/* A .tfw belongs to a TIFF. Beside one of another size, it would misplace this raster. */
bool has_other_tiff(const std::string &path, int width, int height, char **siblings) {
    for (const char *extension : {"tif", "tiff"}) {
        const std::string name = sibling_with(path, extension, siblings);
        const char *const drivers[] = {"GTiff", nullptr};
        const GDALDatasetUniquePtr tiff(
            name.empty() ? nullptr : GDALDataset::Open(name.c_str(), GDAL_OF_RASTER, drivers));
        if (tiff && (tiff->GetRasterXSize() != width || tiff->GetRasterYSize() != height))
            return true;
    }
    return false;
}

void read_esri_crs(const std::string &path, char **siblings, WorldFile &found) {
    const std::string xml = sibling_with(path, "xml", siblings);
    if (xml.empty())
        return;
    const QuietErrors quiet;
    const CPLXMLTreeCloser tree(CPLParseXMLFile(xml.c_str()));
    const GIntBig code = CPLAtoGIntBig(
        CPLGetXMLValue(tree.get(), "=metadata.refSysInfo.RefSystem.refSysID.identCode.code", "0"));
    if (code > 0)
        found.crs =
            crs_from(((code > INT16_MAX ? "ESRI:" : "EPSG:") + std::to_string(code)).c_str());
    if (found.crs)
        found.paths.AddString(xml.c_str());
}

bool has_namesake_raster(const std::string &path, const CPLStringList &sidecars, char **siblings) {
    const std::string folder = CPLGetDirname(path.c_str()), stem = CPLGetBasename(path.c_str());
    CPLStringList names(siblings ? CSLDuplicate(siblings) : VSIReadDir(folder.c_str()));
    const auto drop = [&](const char *file) {
        if (const int index = names.FindString(CPLGetFilename(file)); index >= 0)
            names.Assign(CSLRemoveStrings(names.StealList(), index, 1, nullptr));
    };
    drop(path.c_str());
    for (int i = 0; i < sidecars.size(); i++)
        drop(sidecars[i]);
    const QuietErrors quiet;
    for (int i = 0; i < names.size(); i++)
        if (EQUAL(CPLGetBasename(names[i]), stem.c_str()) &&
            GDALIdentifyDriverEx((folder + "/" + names[i]).c_str(), GDAL_OF_RASTER, nullptr,
                                 nullptr))
            return true;
    return false;
}

} // namespace

WorldFile read_world_file(const std::string &path, int width, int height, char **siblings) {
    WorldFile found;
    if (read_tab(path, siblings, found))
        return found;
    for (const char *extension : {"hcw", "hicw", "wld", "tfw"}) {
        const std::string name = sibling_with(path, extension, siblings);
        const bool is_of_tiff = EQUAL(extension, "tfw");
        GeoTransform transform;
        if (name.empty() || (is_of_tiff && has_other_tiff(path, width, height, siblings)) ||
            !GDALLoadWorldFile(name.c_str(), transform.data()))
            continue;
        found.transform = transform;
        found.paths.AddString(name.c_str());
        read_esri_crs(path, siblings, found);
        break;
    }
    return found;
}

CPLStringList read_rpc_file(const std::string &path, char **siblings, CPLStringList &paths) {
    GDALMDReaderManager readers;
    GDALMDReaderBase *reader = readers.GetReader(path.c_str(), siblings, MDR_ANY);
    CPLStringList lines(reader ? CSLDuplicate(reader->GetMetadataDomain(MD_DOMAIN_RPC)) : nullptr);
    if (!lines.empty()) {
        const CPLStringList files(reader->GetMetadataFiles());
        for (int i = 0; i < files.size(); i++)
            paths.AddString(files[i]);
    }
    return lines;
}

/* a.hic is often made from a.tif, and deleting it must not take the a.RPB that came with that. */
CPLStringList own_files_among(const CPLStringList &files, const std::string &path,
                              char **siblings) {
    if (files.empty() || !has_namesake_raster(path, files, siblings))
        return files;
    CPLStringList own;
    for (int i = 0; i < files.size(); i++)
        if (const CPLString extension = CPLGetExtension(files[i]);
            EQUAL(extension, "hcw") || EQUAL(extension, "hicw"))
            own.AddString(files[i]);
    return own;
}

} // namespace hic_driver
