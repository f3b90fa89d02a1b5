libhic_decoder_la_SOURCES += \
	libhic/methods/zstd/decoder.c libhic/methods/zstd/decoder.h \
	libhic/methods/zstd/layout.h
libhic_core_la_SOURCES += \
	libhic/methods/zstd/encoder.c libhic/methods/zstd/encoder.h
