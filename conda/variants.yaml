# conda-forge's own builds take these from its pinning. For another GDAL, such as that of your
# QGIS, give rattler-build --variant libgdal_core=3.12
libgdal_core: ["3.13"]
c_stdlib:
  - if: linux
    then: sysroot
    else: macosx_deployment_target
c_stdlib_version:
  - if: linux
    then: "2.28"
    else: "13.3"  # the first whose C++ library prints floats with to_chars
