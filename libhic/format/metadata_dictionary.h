/*
 * The raw dictionary of the META chunk: the stock phrases of WKT2 and of GDAL's
 * metadata. It halves a coordinate system, which is a twentieth of a small map.
 * It is part of the format, so it never changes.
 */
#ifndef HIC_FORMAT_METADATA_DICTIONARY_H
#define HIC_FORMAT_METADATA_DICTIONARY_H

/* clang-format off */
static const char hic_metadata_phrases[] =
    "<GDALRasterAttributeTable tableType=\"thematic\"><FieldDefn index=\"0\"><Name></Name><Type>"
    "</Type><Usage></Usage></FieldDefn><Row index=\"1\"><F></F></Row>attribute_table categories "
    "TIFFTAG_RESOLUTIONUNIT TIFFTAG_XRESOLUTION TIFFTAG_YRESOLUTION TIFFTAG_SOFTWARE "
    "COMPOUNDCRS[VERTCRS[VDATUM[CS[vertical,1],AXIS[\"gravity-related height (H)\",up,"
    "METHOD[\"Albers Equal Area\",METHOD[\"Lambert Conic Conformal (2SP)\","
    "METHOD[\"Lambert Azimuthal Equal Area\",METHOD[\"Popular Visualisation Pseudo Mercator\","
    "PARAMETER[\"Latitude of false origin\",PARAMETER[\"Longitude of false origin\","
    "PARAMETER[\"Latitude of 1st standard parallel\",PARAMETER[\"Latitude of 2nd standard parallel\","
    "PARAMETER[\"Easting at false origin\",PARAMETER[\"Northing at false origin\","
    "European Terrestrial Reference System 1989 ensemble\",MEMBER[\"European Terrestrial Reference "
    "Frame 1989\"],DATUM[\"North American Datum 1983\",ELLIPSOID[\"GRS 1980\",6378137,298.257222101,"
    "GEOGCRS[\"WGS 84\",ENSEMBLE[\"World Geodetic System 1984 ensemble\","
    "MEMBER[\"World Geodetic System 1984 (Transit)\"],MEMBER[\"World Geodetic System 1984 (G730)\"],"
    "(G873)(G1150)(G1674)(G1762)(G2139)(G2296)ENSEMBLEACCURACY[2.0]],"
    "CS[ellipsoidal,2],AXIS[\"geodetic latitude (Lat)\",north,ORDER[1],"
    "AXIS[\"geodetic longitude (Lon)\",east,ORDER[2],"
    "USAGE[SCOPE[\"Horizontal component of 3D system.\"],AREA[\"World.\"],BBOX[-90,-180,90,180]],"
    "PROJCRS[\"WGS 84 / UTM zone 1\",BASEGEOGCRS[\"WGS 84\",DATUM[\"World Geodetic System 1984\","
    "ELLIPSOID[\"WGS 84\",6378137,298.257223563,LENGTHUNIT[\"metre\",1]]],PRIMEM[\"Greenwich\",0,"
    "ANGLEUNIT[\"degree\",0.0174532925199433]],ID[\"EPSG\",4326]],CONVERSION[\"UTM zone 3\","
    "METHOD[\"Transverse Mercator\",ID[\"EPSG\",9807]],PARAMETER[\"Latitude of natural origin\",0,"
    "ANGLEUNIT[\"degree\",0.0174532925199433],ID[\"EPSG\",8801]],"
    "PARAMETER[\"Longitude of natural origin\",ID[\"EPSG\",8802]],"
    "PARAMETER[\"Scale factor at natural origin\",0.9996,SCALEUNIT[\"unity\",1],ID[\"EPSG\",8805]],"
    "PARAMETER[\"False easting\",500000,LENGTHUNIT[\"metre\",1],ID[\"EPSG\",8806]],"
    "PARAMETER[\"False northing\",0,LENGTHUNIT[\"metre\",1],ID[\"EPSG\",8807]]],CS[Cartesian,2],"
    "AXIS[\"(E)\",east,ORDER[1],LENGTHUNIT[\"metre\",1]],AXIS[\"(N)\",north,ORDER[2],"
    "AXIS[\"easting\",east,AXIS[\"northing\",north,LENGTHUNIT[\"metre\",1,ID[\"EPSG\",9001]]]]"
    "\0hic\0axis_order\0\0AREA_OR_POINT\0\4Areahic\0geotransform\0000hic\0crs\0hic\0palette\0"
    "hic\0nodata\0\10hic\0role\0\1";
/* clang-format on */

#endif
