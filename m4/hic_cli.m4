# Decides whether the hic command is built. libgeotiff often comes without a pkg-config file.
AC_DEFUN([HIC_CLI], [
AC_ARG_WITH([cli], [AS_HELP_STRING([--without-cli], [leave out the hic command])],
  [], [with_cli=check])
AC_ARG_VAR([GEOTIFF_CFLAGS], [C compiler flags for libgeotiff])
AC_ARG_VAR([GEOTIFF_LIBS], [linker flags for libgeotiff])

have_cli=no
AS_IF([test "$with_cli" != no], [
  PKG_CHECK_MODULES([CLI_DEPS], [libtiff-4 >= 4.1 proj >= 8 expat json-c libpng >= 1.6.32 libjpeg],
    [have_cli=yes], [:])
  AS_IF([test -z "$GEOTIFF_CFLAGS"], [
    AS_IF([test -z "$GEOTIFF_LIBS" && $PKG_CONFIG --exists libgeotiff], [
      GEOTIFF_CFLAGS=$($PKG_CONFIG --cflags libgeotiff)
      GEOTIFF_LIBS=$($PKG_CONFIG --libs libgeotiff)])
    # Debian 13 has a pkg-config file, but it does not name the folder of the headers.
    # Look beside libtiff, so that a build in another prefix never takes the system's.
    tiff_prefix=$($PKG_CONFIG --variable=prefix libtiff-4 2>/dev/null)
    for folder in "$tiff_prefix"/include/geotiff "$tiff_prefix"/include/libgeotiff; do
      AS_IF([test -f "$folder/geotiff.h"], [GEOTIFF_CFLAGS="$GEOTIFF_CFLAGS -isystem $folder"])
    done])
  : "${GEOTIFF_LIBS:=-lgeotiff}"

  AC_MSG_CHECKING([for libgeotiff >= 1.7.1])
  saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
  CPPFLAGS="$CPPFLAGS $GEOTIFF_CFLAGS $CLI_DEPS_CFLAGS" LIBS="$GEOTIFF_LIBS $CLI_DEPS_LIBS $LIBS"
  AC_LINK_IFELSE(
    [AC_LANG_PROGRAM([[#include <geotiff.h>]], [[return !GTIFKeyName(CoordinateEpochGeoKey);]])],
    [AC_MSG_RESULT([yes])], [AC_MSG_RESULT([no]); have_cli=no])
  CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS

  cli_needs="libtiff, libgeotiff, libpng, libjpeg, PROJ, Expat and json-c, with their headers"
  AS_CASE([$have_cli,$with_cli],
    [yes,*], [
      cli_found="libtiff $($PKG_CONFIG --modversion libtiff-4)"
      cli_found="$cli_found, libpng $($PKG_CONFIG --modversion libpng)"
      cli_found="$cli_found, PROJ $($PKG_CONFIG --modversion proj)"],
    [no,check], [cli_reason="it needs $cli_needs"],
    [AC_MSG_ERROR([the hic command needs $cli_needs])])
])

AC_SUBST([have_cli])
AM_CONDITIONAL([BUILD_CLI], [test "$have_cli" = yes])
])
