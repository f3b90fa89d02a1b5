#include "metadata/attribute_table.h"

#include "metadata/domains.h"
#include "support/handles.h"

namespace hic_driver {

void store_attribute_table(const GDALRasterAttributeTable &table, hic_image *image, uint32_t band) {
    const CPLXMLTreeCloser tree(table.Serialize());
    if (tree)
        store_text(image, band, HIC_KEY_ATTRIBUTE_TABLE,
                   TextPtr(CPLSerializeXMLTree(tree.get())).get());
}

std::unique_ptr<GDALRasterAttributeTable> load_attribute_table(const hic_image *image,
                                                               uint32_t band) {
    const char *xml = load_text(image, band, HIC_KEY_ATTRIBUTE_TABLE);
    if (!xml)
        return nullptr;
    const CPLXMLTreeCloser tree(CPLParseXMLString(xml));
    auto table = std::make_unique<GDALDefaultRasterAttributeTable>();
    if (!tree || table->XMLInit(tree.get(), "") != CE_None) {
        warn("the file's attribute table is not valid, and is left out");
        return nullptr;
    }
    return table;
}

} // namespace hic_driver
