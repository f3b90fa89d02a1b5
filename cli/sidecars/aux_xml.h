/* The .aux.xml file in which GDAL keeps what a format has no place for, and later edits. */
#ifndef CLI_SIDECARS_AUX_XML_H
#define CLI_SIDECARS_AUX_XML_H

#include <hic/hic.h>

/* Reads georeferencing, metadata and the bands' properties. A warning names anything else. */
hic_status aux_xml_read(const char *path, hic_image *image, hic_error *error);

#endif
