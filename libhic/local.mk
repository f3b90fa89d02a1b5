lib_LTLIBRARIES = libhic.la
hicincludedir = $(includedir)/hic
hicinclude_HEADERS = libhic/include/hic/hic.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = libhic/hic.pc

libhic_la_SOURCES =
libhic_la_LIBADD = libhic_core.la
libhic_la_LDFLAGS = -version-info 1:0:1 -no-undefined

# The public functions that read, and nothing that writes. Without -rpath libtool would
# not link it.
noinst_LTLIBRARIES += libhic_reader.la
libhic_reader_la_SOURCES =
libhic_reader_la_LIBADD = libhic_decoder.la
libhic_reader_la_LDFLAGS = -avoid-version -no-undefined -rpath $(libdir)

# The sources that reading needs. They call none of libhic_core_la_SOURCES.
noinst_LTLIBRARIES += libhic_decoder.la
libhic_decoder_la_CPPFLAGS = $(INTERNAL_CPPFLAGS)
libhic_decoder_la_CFLAGS = $(LIBHIC_CFLAGS)
libhic_decoder_la_LIBADD = $(LIBHIC_DEPS_LIBS) -lm -lpthread
libhic_decoder_la_SOURCES =

# Those, and the sources that only writing needs. Unit tests link this one, to reach what
# the shared library hides.
noinst_LTLIBRARIES += libhic_core.la
libhic_core_la_CPPFLAGS = $(INTERNAL_CPPFLAGS)
libhic_core_la_CFLAGS = $(LIBHIC_CFLAGS)
libhic_core_la_LIBADD = libhic_decoder.la
libhic_core_la_SOURCES =

# The files named *_vector.c are built for each width of vector. No others get these flags, so
# nothing else can need the instructions.
vector_sources =

libhic_simd128_la_CPPFLAGS = $(INTERNAL_CPPFLAGS)
libhic_simd128_la_CFLAGS = $(LIBHIC_CFLAGS) $(SIMD128_CFLAGS)
libhic_simd128_la_SOURCES = $(vector_sources)
if HAVE_SIMD128
noinst_LTLIBRARIES += libhic_simd128.la
libhic_decoder_la_LIBADD += libhic_simd128.la
endif

libhic_avx2_la_CPPFLAGS = $(INTERNAL_CPPFLAGS) -DHIC_VECTOR_AVX2
libhic_avx2_la_CFLAGS = $(LIBHIC_CFLAGS) -mavx2 -mbmi -mbmi2 -mpopcnt $(AVX2_CFLAGS)
libhic_avx2_la_SOURCES = $(vector_sources)
if HAVE_AVX2
noinst_LTLIBRARIES += libhic_avx2.la
libhic_decoder_la_LIBADD += libhic_avx2.la
endif

INTERNAL_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/libhic $(LIBHIC_DEPS_CFLAGS)
# A fused multiply-add rounds differently, and files must not depend on the machine.
LIBHIC_CFLAGS = $(AM_CFLAGS) -pthread -fvisibility=hidden -ffp-contract=off

unit_tests += tests/golden/test_reader_library
tests_golden_test_reader_library_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_golden_test_reader_library_LDADD = libhic_reader.la $(LIBHIC_DEPS_LIBS) $(CMOCKA_LIBS)

include libhic/write/local.mk
include libhic/jpeg_source/local.mk
include libhic/read/local.mk
include libhic/tile/local.mk
include libhic/options/local.mk
include libhic/format/local.mk
include libhic/image/local.mk
include libhic/methods/local.mk
include libhic/entropy/local.mk
include libhic/base/local.mk
