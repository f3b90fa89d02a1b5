#Decides whether the GDAL driver is built, and where it is installed.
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
AS_IF([test "$with_gdal_driver" != no],
    [PKG_CHECK_MODULES([GDAL], [gdal >= 3.6], [have_gdal_driver=yes],
        [AS_IF([test "$with_gdal_driver" = yes],
            [AC_MSG_ERROR([the GDAL driver needs GDAL 3.6 or later (Debian: libgdal-dev)])])])])
AM_CONDITIONAL([HAVE_GDAL_DRIVER], [test "$have_gdal_driver" = yes])

#As system headers, GDAL's own do not answer to our warnings.
GDAL_CFLAGS=$(echo " $GDAL_CFLAGS" | sed 's/ -I/ -isystem /g')

AS_IF([test "$have_gdal_driver" = yes],
    [# Debian's gdal.pc does not name the folder that the library is really in.
     gdal_library=$($PKG_CONFIG --variable=libdir gdal)/libgdal.so
     test -e "$gdal_library" || gdal_library=$($CXX -print-file-name=libgdal.so)
     GDAL_SYSTEM_PLUGIN_DIR=$(cd "$(dirname "$gdal_library")" && pwd -P)/gdalplugins])
HIC_PLUGIN_FOLDER([gdalplugindir], [$with_gdal_plugin_dir], [$GDAL_SYSTEM_PLUGIN_DIR],
    ['${libdir}/gdalplugins'])

AC_SUBST([have_gdal_driver])
AC_SUBST([GDAL_SYSTEM_PLUGIN_DIR])
])
