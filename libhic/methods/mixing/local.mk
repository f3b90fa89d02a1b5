libhic_decoder_la_SOURCES += \
	libhic/methods/mixing/colours.c libhic/methods/mixing/colours.h \
	libhic/methods/mixing/decoder.c libhic/methods/mixing/decoder.h \
	libhic/methods/mixing/escape.c libhic/methods/mixing/escape.h \
	libhic/methods/mixing/kernels.c libhic/methods/mixing/kernels.h \
	libhic/methods/mixing/model.h \
	libhic/methods/mixing/network.c libhic/methods/mixing/network.h \
	libhic/methods/mixing/pixel.c libhic/methods/mixing/pixel.h \
	libhic/methods/mixing/scan.c libhic/methods/mixing/scan.h \
	libhic/methods/mixing/weights.c libhic/methods/mixing/weights.h
libhic_core_la_SOURCES += libhic/methods/mixing/encoder.c libhic/methods/mixing/encoder.h
vector_sources += libhic/methods/mixing/kernels_vector.c

unit_tests += tests/unit/methods/test_mixing
tests_unit_methods_test_mixing_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_mixing_LDADD = $(UNIT_LDADD)
