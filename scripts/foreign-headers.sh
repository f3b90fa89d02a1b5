# shellcheck shell=bash
# The headers of the hosts and libraries, for compiling for a system whose own are not at hand.
# They come from conda-forge's packages for this machine, and need scripts/conda.sh.

# Sets $headers to a prefix that has those packages alone, and so no header of a C library.
fetch_headers() {
    make_environment headers --no-deps libgdal-core=3.13 imagemagick=7 zstd xxhash libjpeg-turbo \
        libtiff geotiff libpng proj expat libexpat json-c cmocka
    # shellcheck disable=SC2154  # from scripts/conda.sh
    headers=$environments/headers
}

# copy_gdal_headers FOLDER STAT_STRUCT SIZEOF_LONG: these two are all that GDAL's public headers
# record of a 64-bit system.
copy_gdal_headers() {
    mkdir -p "$1"
    cp --preserve=timestamps "$headers"/include/{gdal,cpl_,ogr,vrt}*.h* "$1"
    sed -i -e "s/^\(#define VSI_STAT64_T\) .*/\1 $2/" \
        -e "s/^\(#define SIZEOF_UNSIGNED_LONG\) .*/\1 $3/" "$1/cpl_config.h"
    touch --reference "$headers/include/cpl_config.h" "$1/cpl_config.h"
}
