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

# A plugin loads only in the release that it was built for.
AC_DEFUN([HIC_GDAL_COMPARE_WITH_PATH], [
gdal_path_version=$(gdal-config --version 2>/dev/null)
AS_IF([test -n "$gdal_version" && test -n "$gdal_path_version" &&
       test "${gdal_version%.*}" != "${gdal_path_version%.*}"],
    [gdal_driver_warning="the GDAL on the PATH is $gdal_path_version, but $PKG_CONFIG finds dnl
$gdal_version: set PKG_CONFIG_PATH, or in conda install pkg-config"])
])

# Sets gdal_libdir, and the folder that this GDAL searches for plugins.
AC_DEFUN([HIC_GDAL_FOLDERS], [
# Debian's gdal.pc names the library's real folder only among the flags.
gdal_libdir=$(PKG_CONFIG_ALLOW_SYSTEM_LIBS=1 $PKG_CONFIG --libs-only-L gdal |
    sed 's/^ *-L//; s/ -L.*//; s/ *$//')
: "${gdal_libdir:=$($PKG_CONFIG --variable=libdir gdal)}"
# Only later releases can tell.
gdal_config=$($PKG_CONFIG --variable=prefix gdal)/bin/gdal-config
GDAL_SYSTEM_PLUGIN_DIR=$("$gdal_config" --plugindir 2>/dev/null) ||
    GDAL_SYSTEM_PLUGIN_DIR=${gdal_libdir:+$gdal_libdir/gdalplugins}
# Where a folder for its own release exists, GDAL searches that one alone.
gdal_release_dir=$GDAL_SYSTEM_PLUGIN_DIR/$(echo "$gdal_version" | cut -d. -f1,2)
test ! -d "$gdal_release_dir" || GDAL_SYSTEM_PLUGIN_DIR=$gdal_release_dir
])

# Leaves the driver out where another GDAL would load it than the one that it is built for.
AC_DEFUN([HIC_GDAL_OWNS_PLUGIN_FOLDER], [
plugin_folder=$(
    test "$prefix" != NONE || prefix=$ac_default_prefix
    test "$exec_prefix" != NONE || exec_prefix=$prefix
    for pass in 1 2 3; do eval "gdalplugindir=\"$gdalplugindir\""; done
    echo "$gdalplugindir")
for library in "${plugin_folder%/gdalplugins*}"/libgdal.*; do
    AS_IF([test -f "$library" && ! test "$library" -ef "$gdal_libdir/${library##*/}"],
        [have_gdal_driver=no
         gdal_driver_reason="$plugin_folder belongs to another GDAL than that in $gdal_libdir, dnl
which $PKG_CONFIG finds: set PKG_CONFIG_PATH"])
done
AS_IF([test "$is_conda_prefix" = yes && test ! -f "$prefix/lib/pkgconfig/gdal.pc" &&
       test -z "$with_gdal_plugin_dir"],
    [have_gdal_driver=no
     gdal_driver_reason="the conda environment $prefix has no GDAL: install libgdal-core there"])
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
    AS_IF([test "$cross_compiling" = no], [HIC_GDAL_COMPARE_WITH_PATH])])

AS_IF([test "$have_gdal_driver" = yes], [HIC_GDAL_FOLDERS])
HIC_PLUGIN_FOLDER([gdalplugindir], [$with_gdal_plugin_dir], [$GDAL_SYSTEM_PLUGIN_DIR],
    ['${libdir}/gdalplugins'])
AS_IF([test "$have_gdal_driver,$cross_compiling" = yes,no], [HIC_GDAL_OWNS_PLUGIN_FOLDER])
AS_IF([test "$have_gdal_driver,$with_gdal_driver" = no,yes],
    [AC_MSG_ERROR([cannot build the GDAL driver: $gdal_driver_reason])])
AM_CONDITIONAL([HAVE_GDAL_DRIVER], [test "$have_gdal_driver" = yes])

# As system headers, GDAL's own do not answer to our warnings.
GDAL_CFLAGS=$(echo " $GDAL_CFLAGS" | sed 's/ -I/ -isystem /g')

AC_SUBST([have_gdal_driver])
AC_SUBST([GDAL_SYSTEM_PLUGIN_DIR])
])
