libhic_decoder_la_SOURCES += \
	libhic/base/arena.c libhic/base/arena.h \
	libhic/base/bytes.c libhic/base/bytes.h \
	libhic/base/cpu.c libhic/base/cpu.h \
	libhic/base/decimal.c libhic/base/decimal.h \
	libhic/base/error.c libhic/base/error.h \
	libhic/base/exact_sum.c libhic/base/exact_sum.h \
	libhic/base/planes.c libhic/base/planes.h \
	libhic/base/pool.c libhic/base/pool.h \
	libhic/base/samples.c libhic/base/samples.h \
	libhic/base/sizes.h \
	libhic/base/struct_size.h \
	libhic/base/version.c \
	libhic/base/work.h \
	libhic/base/platform/file_lock.c libhic/base/platform/file_lock.h \
	libhic/base/platform/files.c libhic/base/platform/files.h \
	libhic/base/platform/memory_advice.c libhic/base/platform/memory_advice.h
