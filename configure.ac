AC_PREREQ([2.69])
AC_INIT([HIC], [1.0.0], [], [hic])
AC_CONFIG_SRCDIR([libhic/include/hic/hic.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

# The portable kernels count on the vectoriser.
: "${CFLAGS=-g -O3}"
AC_PROG_CC
PKG_PROG_PKG_CONFIG
PKG_CHECK_MODULES([LIBHIC_DEPS], [libzstd libxxhash >= 0.8 libjpeg])
HIC_CHECK_JPEG_ARITHMETIC

AC_PROG_CXX
AM_PROG_AR
LT_INIT

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make every warning an error])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

AS_CASE([$host_cpu], [x86_64], [have_avx2=yes], [have_avx2=no])
AS_IF([test "$have_avx2" = yes], [AC_DEFINE([HIC_HAVE_AVX2], [1], [Build the AVX2 kernels.])])
AM_CONDITIONAL([HAVE_AVX2], [test "$have_avx2" = yes])

PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes], [have_cmocka=no])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

HIC_SYSTEM_PATHS
HIC_GDAL_DRIVER
HIC_MAGICK_CODER
HIC_CLI

AC_CONFIG_FILES([Makefile libhic/hic.pc])
AC_CONFIG_FILES([hic-env:scripts/hic-env.in], [chmod +x hic-env])
AC_OUTPUT

whether_and_where () {
  folder=$[2]
  # A folder may name libdir, which names exec_prefix, which names prefix.
  for pass in 1 2 3; do eval "folder=\"$folder\""; done
  AS_IF([test "$[1]" = yes], [AS_ECHO(["yes, for $folder"])], [echo no])
}

AS_ECHO(["
HIC $PACKAGE_VERSION will build, for $prefix:
  libhic             shared: $enable_shared, static: $enable_static, AVX2 kernels: $have_avx2
  GDAL driver        $(whether_and_where $have_gdal_driver "$gdalplugindir")
  ImageMagick coder  $(whether_and_where $have_magick_coder "$magickcoderdir")
  hic command        $have_cli
  unit tests         $have_cmocka"])
