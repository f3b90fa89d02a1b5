# Builds the packages libhic, hic and libgdal-hic from this tree. docs/platforms.md has the command.
# Reading the version from a file, and one build for several packages, need --experimental.
context:
  ac_init: ${{ (load_from_file("../configure.ac") | split("AC_INIT([HIC], ["))[1] }}
  version: ${{ (ac_init | split("]"))[0] }}

recipe:
  name: hic-split
  version: ${{ version }}

source:
  path: ..

build:
  number: 0
  # conda-forge's GDAL for Windows is built with MSVC, which the Autotools do not drive.
  skip: win

outputs:
  - staging:
      name: hic-build
    requirements:
      build:
        - ${{ compiler('c') }}
        - ${{ compiler('cxx') }}
        - ${{ stdlib('c') }}
        - autoconf
        - automake
        - libtool
        - make
        - pkg-config
      host:
        - expat
        - geotiff
        - json-c
        - libgdal-core
        - libjpeg-turbo
        - libpng
        - libtiff
        - proj
        - xxhash
        - zlib
        - zstd
    build:
      script: build.sh

  # Each package names its own libraries, so that none depends on those of another.
  - package:
      name: libhic
    inherit: {from: hic-build, run_exports: false}
    build:
      files: [include/hic/**, lib/libhic.*, lib/pkgconfig/hic.pc]
    requirements:
      build:
        - ${{ compiler('c') }}
        - ${{ stdlib('c') }}
      host: [libjpeg-turbo, xxhash, zstd]
      run_exports:
        - ${{ pin_subpackage('libhic', upper_bound='x') }}
    tests:
      - package_contents:
          include: [hic/hic.h]
          lib: [hic]
    about:
      summary: The library that reads and writes HIC rasters

  - package:
      name: hic
    inherit: {from: hic-build, run_exports: false}
    build:
      files: [bin/hic, share/man/man1/hic.1, share/bash-completion/**, share/fish/**, share/zsh/**]
    requirements:
      build:
        - ${{ compiler('c') }}
        - ${{ stdlib('c') }}
      host: [expat, geotiff, json-c, libjpeg-turbo, libpng, libtiff, proj]
      run:
        - ${{ pin_subpackage('libhic', lower_bound='x.x.x', upper_bound='x') }}
    tests:
      - script: hic --version
    about:
      summary: The command that converts, edits, describes, verifies and joins HIC rasters

  - package:
      name: libgdal-hic
    inherit: {from: hic-build, run_exports: false}
    build:
      files: [lib/gdalplugins/gdal_HIC.so]
    requirements:
      build:
        - ${{ compiler('c') }}
        - ${{ compiler('cxx') }}
        - ${{ stdlib('c') }}
      # This pins the minor release, the only one that loads the plugin.
      host: [libgdal-core]
      run:
        - ${{ pin_subpackage('libhic', lower_bound='x.x.x', upper_bound='x') }}
    tests:
      - script: gdalinfo --format HIC
    about:
      summary: Raster driver HIC for GDAL, and so for QGIS and rasterio

about:
  license: MIT
  license_file: LICENSE
