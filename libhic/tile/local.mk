libhic_decoder_la_SOURCES += \
	libhic/tile/resample.c libhic/tile/resample.h \
	libhic/tile/statistics.c libhic/tile/statistics.h \
	libhic/tile/statistics_kernels.h \
	libhic/tile/tile.c libhic/tile/tile.h \
	libhic/tile/tile_decoder.c libhic/tile/tile_decoder.h \
	libhic/tile/tile_parts.c libhic/tile/tile_parts.h \
	libhic/tile/validity.c libhic/tile/validity.h

libhic_core_la_SOURCES += \
	libhic/tile/tile_encoder.c libhic/tile/tile_encoder.h

libhic_avx2_la_SOURCES += \
	libhic/tile/statistics_kernels_avx2.c
