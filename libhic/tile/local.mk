libhic_decoder_la_SOURCES += \
	libhic/tile/band_directory.c libhic/tile/band_directory.h \
	libhic/tile/statistics.c libhic/tile/statistics.h \
	libhic/tile/statistics_kernels.h \
	libhic/tile/tile.c libhic/tile/tile.h \
	libhic/tile/tile_decoder.c libhic/tile/tile_decoder.h \
	libhic/tile/tile_parts.c libhic/tile/tile_parts.h \
	libhic/tile/validity.c libhic/tile/validity.h \
	libhic/tile/resample/blend.c libhic/tile/resample/blend.h \
	libhic/tile/resample/halve.c libhic/tile/resample/halve.h \
	libhic/tile/resample/kernels.c libhic/tile/resample/kernels.h \
	libhic/tile/resample/palette_lookup.c libhic/tile/resample/palette_lookup.h \
	libhic/tile/resample/reduce.c libhic/tile/resample/reduce.h

libhic_core_la_SOURCES += \
	libhic/tile/tile_encoder.c libhic/tile/tile_encoder.h

vector_sources += \
	libhic/tile/statistics_kernels_vector.c \
	libhic/tile/resample/kernels_vector.c
