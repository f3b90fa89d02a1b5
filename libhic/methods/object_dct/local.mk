libhic_core_la_SOURCES += \
	libhic/methods/object_dct/block_means.c \
	libhic/methods/object_dct/blocks.h \
	libhic/methods/object_dct/jpeg.c libhic/methods/object_dct/jpeg.h \
	libhic/methods/object_dct/jpeg_blocks.c \
	libhic/methods/object_dct/kernels.c libhic/methods/object_dct/kernels.h \
	libhic/methods/object_dct/object_dct.c

libhic_avx2_la_SOURCES += libhic/methods/object_dct/kernels_avx2.c
