# conda-forge's own builds take these from its pinning. The first pair is that of its QGIS 3.44.
# A package also runs with later patch releases of GDAL, but not with earlier ones.
libgdal_core: ["3.12.2", "3.13"]
proj: ["9.7", "9.8"]
zip_keys: [[libgdal_core, proj]]
c_stdlib:
  - if: linux
    then: sysroot
    else: macosx_deployment_target
c_stdlib_version:
  - if: linux
    then: "2.28"
    else: "13.3"  # the first whose C++ library prints floats with to_chars
