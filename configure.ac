AC_PREREQ([2.69])
AC_INIT([HIC], [1.1.0], [], [hic])
AC_CONFIG_SRCDIR([libhic/include/hic/hic.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

# The portable kernels count on the vectoriser.
: "${CFLAGS=-g -O3}"
AC_PROG_CC
HIC_PLATFORM
PKG_PROG_PKG_CONFIG
HIC_CONDA_PREFIX
PKG_CHECK_MODULES([LIBHIC_DEPS], [libzstd libxxhash >= 0.8 libjpeg])
HIC_CHECK_JPEG_ARITHMETIC

AC_PROG_CXX
AM_PROG_AR
LT_INIT
# Conda's compiler writes "-L FOLDER", of which libtool 2.4.7 keeps the -L alone. That would take
# the next object of every C++ link for its folder.
postdeps_CXX=$(printf '%s\n' $postdeps_CXX | grep -vx -e -L | tr '\n' ' ')

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make every warning an error])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

HIC_VECTOR_KERNELS

PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes], [have_cmocka=no])
# cmocka 2 deprecates assertions whose successors cmocka 1 lacks.
CMOCKA_CFLAGS="$CMOCKA_CFLAGS -Wno-deprecated-declarations"
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

HIC_SYSTEM_PATHS
HIC_GDAL_DRIVER
HIC_MAGICK_CODER
HIC_CLI

AC_CONFIG_FILES([Makefile libhic/hic.pc])
AC_CONFIG_FILES([hic-env:scripts/hic-env.in], [chmod +x hic-env])
AC_OUTPUT

# A part sets PART_found to the versions of its host, and PART_reason to why it is left out.
# summarise NAME IS_BUILT IS_WANTED FOUND FOLDER
summarise () {
  folder=$[5]
  # A folder may name libdir, which names exec_prefix, which names prefix.
  for pass in 1 2 3; do eval "folder=\"$folder\""; done
  AS_CASE([$[2],$[3]],
    [yes,*], [verdict="yes${4:+, with $[4]}${folder:+, for $folder}"],
    [*,no], [verdict="no, as asked"],
    [verdict="NO, see below${4:+; found $[4]}"])
  printf '  %-18s %s\n' "$[1]" "$verdict"
}

# warn_if_left_out NAME IS_BUILT IS_WANTED REASON
warn_if_left_out () {
  AS_IF([test "$[2]" != yes && test "$[3]" != no],
    [AC_MSG_WARN([the $[1] is LEFT OUT: ${4:-its libraries or their headers are missing}])])
}

AS_ECHO(["
HIC $PACKAGE_VERSION will build, for $prefix:
  libhic             shared: $enable_shared, static: $enable_static, vector kernels: $vector_kernels"])
summarise "GDAL driver" "$have_gdal_driver" "$with_gdal_driver" "$gdal_driver_found" \
  "$gdalplugindir"
summarise "ImageMagick coder" "$have_magick_coder" "$with_magick_coder" "$magick_coder_found" \
  "$magickcoderdir"
summarise "hic command" "$have_cli" "$with_cli" "$cli_found"
AS_IF([test "$have_cmocka" = yes], [verdict=yes], [verdict="no, they need cmocka"])
AS_ECHO(["  unit tests         $verdict"])

warn_if_left_out "GDAL driver" "$have_gdal_driver" "$with_gdal_driver" "$gdal_driver_reason"
warn_if_left_out "ImageMagick coder" "$have_magick_coder" "$with_magick_coder" \
  "$magick_coder_reason"
warn_if_left_out "hic command" "$have_cli" "$with_cli" "$cli_reason"
AS_IF([test -n "$gdal_driver_warning"], [AC_MSG_WARN([$gdal_driver_warning])])
