lib_LTLIBRARIES = libhic.la
hicincludedir = $(includedir)/hic
hicinclude_HEADERS = libhic/include/hic/hic.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = libhic/hic.pc

libhic_la_SOURCES =
libhic_la_LIBADD = libhic_core.la
libhic_la_LDFLAGS = -version-info 0:0:0 -no-undefined

# Unit tests link this one, to reach what the shared library hides.
noinst_LTLIBRARIES += libhic_core.la
libhic_core_la_CPPFLAGS = $(INTERNAL_CPPFLAGS)
libhic_core_la_CFLAGS = $(LIBHIC_CFLAGS)
libhic_core_la_LIBADD = $(LIBHIC_DEPS_LIBS) -lm -lpthread
libhic_core_la_SOURCES =

# Only files named *_avx2.c are built for AVX2, so nothing else can need it.
libhic_avx2_la_CPPFLAGS = $(INTERNAL_CPPFLAGS)
libhic_avx2_la_CFLAGS = $(LIBHIC_CFLAGS) -mavx2 -mbmi -mbmi2 -mpopcnt
libhic_avx2_la_SOURCES = libhic/base/vectors_avx2.h
if HAVE_AVX2
noinst_LTLIBRARIES += libhic_avx2.la
libhic_core_la_LIBADD += libhic_avx2.la
endif

INTERNAL_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/libhic $(LIBHIC_DEPS_CFLAGS)
# A fused multiply-add rounds differently, and files must not depend on the machine.
LIBHIC_CFLAGS = $(AM_CFLAGS) -pthread -fvisibility=hidden -ffp-contract=off

libhic_core_la_SOURCES += \
	libhic/base/arena.c libhic/base/arena.h \
	libhic/base/bytes.c libhic/base/bytes.h \
	libhic/base/cpu.c libhic/base/cpu.h \
	libhic/base/error.c libhic/base/error.h \
	libhic/base/exact_sum.c libhic/base/exact_sum.h \
	libhic/base/files.c libhic/base/files.h \
	libhic/base/growable.h \
	libhic/base/pages.c libhic/base/pages.h \
	libhic/base/planes.c libhic/base/planes.h \
	libhic/base/pool.c libhic/base/pool.h \
	libhic/base/samples.c libhic/base/samples.h \
	libhic/base/sizes.h \
	libhic/base/version.c \
	libhic/base/work.h \
	libhic/methods/choice.c libhic/methods/choice.h \
	libhic/methods/glance.c libhic/methods/glance.h \
	libhic/methods/method.h \
	libhic/methods/registry.c libhic/methods/registry.h

include libhic/container/local.mk
include libhic/entropy/local.mk
include libhic/methods/bitplane/local.mk
include libhic/methods/hgi/local.mk
include libhic/methods/mrk/local.mk
include libhic/methods/object/local.mk
include libhic/methods/object_dct/local.mk
include libhic/methods/object_wavelet/local.mk
include libhic/methods/palette/local.mk
include libhic/methods/quad/local.mk
include libhic/methods/zstd/local.mk
