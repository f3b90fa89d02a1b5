libhic_decoder_la_SOURCES += \
	libhic/methods/object_dct/block_mask.h \
	libhic/methods/object_dct/block_means.c libhic/methods/object_dct/block_means.h \
	libhic/methods/object_dct/blocks.h \
	libhic/methods/object_dct/decoder.c libhic/methods/object_dct/decoder.h \
	libhic/methods/object_dct/jpeg_blocks.h \
	libhic/methods/object_dct/jpeg_blocks_decoder.c \
	libhic/methods/object_dct/jpeg_blocks_decoder.h \
	libhic/methods/object_dct/kernels.c libhic/methods/object_dct/kernels.h \
	libhic/methods/object_dct/libjpeg/glue.h \
	libhic/methods/object_dct/libjpeg/picture.h \
	libhic/methods/object_dct/libjpeg/reader.c libhic/methods/object_dct/libjpeg/reader.h
libhic_core_la_SOURCES += \
	libhic/methods/object_dct/encoder.c libhic/methods/object_dct/encoder.h \
	libhic/methods/object_dct/jpeg_blocks_encoder.c \
	libhic/methods/object_dct/jpeg_blocks_encoder.h \
	libhic/methods/object_dct/libjpeg/writer.c libhic/methods/object_dct/libjpeg/writer.h
vector_sources += \
	libhic/methods/object_dct/kernels_vector.c
