# Sets have_gdal_driver, or else the reason.
AC_DEFUN([HIC_GDAL_HEADERS_COMPILE], [
AC_LANG_PUSH([C++])
AC_MSG_CHECKING([whether $CXX compiles GDAL's headers])
saved_CXXFLAGS=$CXXFLAGS
CXXFLAGS="-std=c++17 $CXXFLAGS $GDAL_CFLAGS"
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#include <gdal.h>]])], [have_gdal_driver=yes],
    [gdal_driver_reason="it needs a C++17 compiler, and $CXX cannot compile GDAL's headers"])
CXXFLAGS=$saved_CXXFLAGS
AC_MSG_RESULT([$have_gdal_driver])
AC_LANG_POP([C++])
])

# A plugin loads only in the release that it was built for. A conda environment without its own
# pkg-config has one GDAL on the PATH while pkg-config finds the system's.
AC_DEFUN([HIC_GDAL_COMPARE_WITH_PATH], [
gdal_path_version=$(gdal-config --version 2>/dev/null)
AS_IF([test -n "$gdal_version" && test -n "$gdal_path_version" &&
       test "${gdal_version%.*}" != "${gdal_path_version%.*}"],
    [gdal_driver_warning="the GDAL on the PATH is $gdal_path_version, but $PKG_CONFIG finds dnl
$gdal_version: set PKG_CONFIG_PATH, or in conda install pkg-config"])
])

# Decides whether the GDAL driver is built, and where it is installed.
AC_DEFUN([HIC_GDAL_DRIVER], [
AC_ARG_WITH([gdal-driver],
    [AS_HELP_STRING([--without-gdal-driver], [leave out the plugin for GDAL and QGIS])],
    [], [with_gdal_driver=check])
AC_ARG_WITH([gdal-plugin-dir],
    [AS_HELP_STRING([--with-gdal-plugin-dir=DIR],
        [install the GDAL plugin in DIR @<:@GDAL's own folder, or LIBDIR/gdalplugins
         under another --prefix@:>@])])

HIC_PLUGIN_NEEDS_SHARED([with_gdal_driver])
have_gdal_driver=no
AS_IF([test "$with_gdal_driver" != no], [
    gdal_version=$($PKG_CONFIG --modversion gdal 2>/dev/null)
    gdal_driver_found=${gdal_version:+GDAL $gdal_version}
    PKG_CHECK_MODULES([GDAL], [gdal >= 3.6], [HIC_GDAL_HEADERS_COMPILE],
        [gdal_driver_reason="it needs GDAL 3.6 or later with its headers (Debian: libgdal-dev)"])
    AS_IF([test "$have_gdal_driver,$with_gdal_driver" = no,yes],
        [AC_MSG_ERROR([cannot build the GDAL driver: $gdal_driver_reason])])
    HIC_GDAL_COMPARE_WITH_PATH])
AM_CONDITIONAL([HAVE_GDAL_DRIVER], [test "$have_gdal_driver" = yes])

# As system headers, GDAL's own do not answer to our warnings.
GDAL_CFLAGS=$(echo " $GDAL_CFLAGS" | sed 's/ -I/ -isystem /g')

AS_IF([test "$have_gdal_driver" = yes],
    [# Debian's gdal.pc does not name the folder that the library is really in.
     gdal_library=$($PKG_CONFIG --variable=libdir gdal)/libgdal.so
     test -e "$gdal_library" || gdal_library=$($CXX -print-file-name=libgdal.so)
     GDAL_SYSTEM_PLUGIN_DIR=$(cd "$(dirname "$gdal_library")" && pwd -P)/gdalplugins
     # Where a folder for its own release exists, GDAL searches that one alone.
     gdal_release_dir=$GDAL_SYSTEM_PLUGIN_DIR/$(echo "$gdal_version" | cut -d. -f1,2)
     test ! -d "$gdal_release_dir" || GDAL_SYSTEM_PLUGIN_DIR=${gdal_release_dir%/}])
HIC_PLUGIN_FOLDER([gdalplugindir], [$with_gdal_plugin_dir], [$GDAL_SYSTEM_PLUGIN_DIR],
    ['${libdir}/gdalplugins'])

AC_SUBST([have_gdal_driver])
AC_SUBST([GDAL_SYSTEM_PLUGIN_DIR])
])
