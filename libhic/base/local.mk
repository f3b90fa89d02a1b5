libhic_decoder_la_SOURCES += \
	libhic/base/arena.c libhic/base/arena.h \
	libhic/base/bytes.c libhic/base/bytes.h \
	libhic/base/cpu.c libhic/base/cpu.h \
	libhic/base/error.c libhic/base/error.h \
	libhic/base/exact_sum.c libhic/base/exact_sum.h \
	libhic/base/planes.c libhic/base/planes.h \
	libhic/base/pool.c libhic/base/pool.h \
	libhic/base/samples.c libhic/base/samples.h \
	libhic/base/sizes.h \
	libhic/base/struct_size.h \
	libhic/base/version.c \
	libhic/base/work.h

# The platform layer. libhic exports none of it, so libhost_common links it into the hosts too.
noinst_LTLIBRARIES += libhic_platform.la
libhic_decoder_la_LIBADD += libhic_platform.la
libhic_platform_la_CPPFLAGS = $(INTERNAL_CPPFLAGS)
libhic_platform_la_CFLAGS = $(LIBHIC_CFLAGS)
libhic_platform_la_SOURCES = \
	libhic/base/platform/file_lock.c libhic/base/platform/file_lock.h \
	libhic/base/platform/files.c libhic/base/platform/files.h \
	libhic/base/platform/memory.c libhic/base/platform/memory.h \
	libhic/base/platform/paths.c libhic/base/platform/paths.h \
	libhic/base/platform/processor.c libhic/base/platform/processor.h \
	libhic/base/platform/text.c libhic/base/platform/text.h \
	libhic/base/platform/threads.h

# The part of it that only a command needs.
noinst_LTLIBRARIES += libhic_console.la
libhic_console_la_CPPFLAGS = $(INTERNAL_CPPFLAGS)
libhic_console_la_SOURCES = libhic/base/platform/console.h

if HAVE_WINDOWS
libhic_platform_la_SOURCES += \
	libhic/base/platform/windows/file_lock.c \
	libhic/base/platform/windows/files.c \
	libhic/base/platform/windows/memory.c \
	libhic/base/platform/windows/paths.c \
	libhic/base/platform/windows/text.c \
	libhic/base/platform/windows/threads.c \
	libhic/base/platform/windows/win32.c libhic/base/platform/windows/win32.h
libhic_console_la_SOURCES += libhic/base/platform/windows/console.c
INTERNAL_CPPFLAGS += -D'HIC_API=__declspec(dllexport)'
else
libhic_platform_la_SOURCES += \
	libhic/base/platform/posix/file_lock.c \
	libhic/base/platform/posix/files.c \
	libhic/base/platform/posix/memory.c \
	libhic/base/platform/posix/paths.c \
	libhic/base/platform/posix/text.c \
	libhic/base/platform/posix/threads.c
libhic_platform_la_LIBADD = -lpthread
libhic_console_la_SOURCES += libhic/base/platform/posix/console.c
endif

vector_sources += \
	libhic/base/vectors/lanes.h \
	libhic/base/vectors/neon.h \
	libhic/base/vectors/types.h \
	libhic/base/vectors/v128.h \
	libhic/base/vectors/v256_avx2.h \
	libhic/base/vectors/v256_pair.h \
	libhic/base/vectors/vectors.h \
	libhic/base/vectors/wasm.h \
	libhic/base/vectors/x86.h
