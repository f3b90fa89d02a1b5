libhic_core_la_SOURCES += \
	libhic/methods/object_wavelet/details.c libhic/methods/object_wavelet/details.h \
	libhic/methods/object_wavelet/kernels.c libhic/methods/object_wavelet/kernels.h \
	libhic/methods/object_wavelet/object_wavelet.c \
	libhic/methods/object_wavelet/quantiser.c libhic/methods/object_wavelet/quantiser.h \
	libhic/methods/object_wavelet/subbands.c libhic/methods/object_wavelet/subbands.h

libhic_avx2_la_SOURCES += libhic/methods/object_wavelet/kernels_avx2.c
