# Arithmetic coding is optional in libjpeg, but a build without it could not read every HIC file.
AC_DEFUN([HIC_CHECK_JPEG_ARITHMETIC], [
AC_MSG_CHECKING([whether libjpeg has arithmetic coding])
saved_CPPFLAGS=$CPPFLAGS
CPPFLAGS="$CPPFLAGS $LIBHIC_DEPS_CFLAGS"
AC_COMPILE_IFELSE([AC_LANG_SOURCE([[
#define JPEG_INTERNAL_OPTIONS
#include <stdio.h>
#include <jpeglib.h>
#if !defined(C_ARITH_CODING_SUPPORTED) || !defined(D_ARITH_CODING_SUPPORTED)
#error no arithmetic coding
#endif]])],
  [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([OBJECT_DCT needs a libjpeg built with arithmetic encoding and decoding])])
CPPFLAGS=$saved_CPPFLAGS
])
