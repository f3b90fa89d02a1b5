# HIC_LINKER_TAKES(FLAGS, IF_SO, IF_NOT)
AC_DEFUN([HIC_LINKER_TAKES], [
AC_MSG_CHECKING([whether the linker takes $1])
saved_LDFLAGS=$LDFLAGS
LDFLAGS="$LDFLAGS $1"
AC_LINK_IFELSE([AC_LANG_PROGRAM()], [AC_MSG_RESULT([yes]); $2], [AC_MSG_RESULT([no]); $3])
LDFLAGS=$saved_LDFLAGS
])

# What differs among operating systems and their linkers.
AC_DEFUN([HIC_PLATFORM], [
AC_REQUIRE([AC_CANONICAL_HOST])
AS_CASE([$host_os], [mingw*], [have_windows=yes], [have_windows=no])
AM_CONDITIONAL([HAVE_WINDOWS], [test "$have_windows" = yes])

# gcc for Windows aligns the stack to 16 bytes, and stores AVX registers there as if to 32.
# A program's first thread gets the stack that the others get from the platform layer.
AS_IF([test "$have_windows" = yes], [
  HIC_LINKER_TAKES([-Wa,-muse-unaligned-vector-move],
    [AC_SUBST([AVX2_CFLAGS], [-Wa,-muse-unaligned-vector-move])])
  AC_SUBST([STACK_LDFLAGS], [-Wl,--stack,8388608])])

# Asked for POSIX alone, macOS hides what its own C++ library needs.
AS_CASE([$host_os], [darwin*], [AC_DEFINE([_DARWIN_C_SOURCE], [1], [Show all of macOS.])])

HIC_LINKER_TAKES([-Wl,--wrap=hic_absent], [have_linker_wrap=yes], [have_linker_wrap=no])
AM_CONDITIONAL([HAVE_LINKER_WRAP], [test "$have_linker_wrap" = yes])
HIC_LINKER_TAKES([-Wl,-z,defs], [NO_UNDEFINED=-Wl,-z,defs], [NO_UNDEFINED=-no-undefined])
AC_SUBST([NO_UNDEFINED])

# Libtool makes a DLL only on the promise that every symbol is defined.
PLUGIN_LDFLAGS="-avoid-version -shared"
AS_IF([test "$have_windows" = yes], [PLUGIN_LDFLAGS="$PLUGIN_LDFLAGS -no-undefined"])
AC_SUBST([PLUGIN_LDFLAGS])

saved_LIBS=$LIBS LIBS=
AC_SEARCH_LIBS([dladdr], [dl])
AC_SEARCH_LIBS([backtrace], [execinfo])
AC_SUBST([DL_LIBS], [$LIBS])
LIBS=$saved_LIBS
])
