libhic_decoder_la_SOURCES += \
	libhic/methods/quad/block.h \
	libhic/methods/quad/decoder.c libhic/methods/quad/decoder.h \
	libhic/methods/quad/fragment.h \
	libhic/methods/quad/fragment_decoder.c libhic/methods/quad/fragment_decoder.h \
	libhic/methods/quad/kernels.c libhic/methods/quad/kernels.h \
	libhic/methods/quad/matrix.h \
	libhic/methods/quad/pixel_bytes.h
libhic_core_la_SOURCES += \
	libhic/methods/quad/dictionary.h \
	libhic/methods/quad/encoder.c libhic/methods/quad/encoder.h \
	libhic/methods/quad/fragment_encoder.c libhic/methods/quad/fragment_encoder.h \
	libhic/methods/quad/list.c libhic/methods/quad/list.h \
	libhic/methods/quad/variant.h
vector_sources += \
	libhic/methods/quad/kernels_vector.c

unit_tests += tests/unit/methods/test_quad
tests_unit_methods_test_quad_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_quad_LDADD = $(UNIT_LDADD)
