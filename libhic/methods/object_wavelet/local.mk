libhic_decoder_la_SOURCES += \
	libhic/methods/object_wavelet/decoder.c libhic/methods/object_wavelet/decoder.h \
	libhic/methods/object_wavelet/dequantiser.c libhic/methods/object_wavelet/dequantiser.h \
	libhic/methods/object_wavelet/details.c libhic/methods/object_wavelet/details.h \
	libhic/methods/object_wavelet/kernels.c libhic/methods/object_wavelet/kernels.h \
	libhic/methods/object_wavelet/steps.h \
	libhic/methods/object_wavelet/subbands.c libhic/methods/object_wavelet/subbands.h \
	libhic/methods/object_wavelet/tile_header.h
libhic_core_la_SOURCES += \
	libhic/methods/object_wavelet/encoder.c libhic/methods/object_wavelet/encoder.h \
	libhic/methods/object_wavelet/quantiser.c libhic/methods/object_wavelet/quantiser.h
vector_sources += \
	libhic/methods/object_wavelet/kernels_vector.c
