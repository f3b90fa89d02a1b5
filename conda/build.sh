#!/bin/bash
# Installs every part that recipe.yaml then divides among its packages.
set -euo pipefail

autoreconf --force --install
# conda-forge's ImageMagick cannot load a coder. The portable kernels count on the vectoriser.
./configure --prefix="$PREFIX" --disable-static --disable-dependency-tracking \
    --with-gdal-driver --with-cli --without-magick-coder CFLAGS="$CFLAGS -O3"
make --jobs "$CPU_COUNT"
make install
rm "$PREFIX/lib/libhic.la"
