# Decides which levels the *_vector.c files are built for, and names them in vector_kernels.
AC_DEFUN([HIC_VECTOR_KERNELS], [
have_avx2=no
have_simd128=yes
AC_CHECK_DECL([__x86_64__],
  [have_avx2=yes vector_kernels="AVX2 and SSE4.1" SIMD128_CFLAGS="-msse4.1 -mpopcnt"],
  [AC_CHECK_DECL([__AARCH64EL__], [vector_kernels=NEON],
    [AC_CHECK_DECL([__wasm_simd128__], [vector_kernels="WebAssembly SIMD"],
      [have_simd128=no vector_kernels=none])])])
AC_SUBST([SIMD128_CFLAGS])
AS_IF([test "$have_avx2" = yes], [AC_DEFINE([HIC_HAVE_AVX2], [1], [Build the AVX2 kernels.])])
AS_IF([test "$have_simd128" = yes],
  [AC_DEFINE([HIC_HAVE_SIMD128], [1], [Build the kernels for vectors of 128 bits.])])
AM_CONDITIONAL([HAVE_AVX2], [test "$have_avx2" = yes])
AM_CONDITIONAL([HAVE_SIMD128], [test "$have_simd128" = yes])
])
