libhic_decoder_la_SOURCES += \
	libhic/methods/bilevel/decoder.c libhic/methods/bilevel/decoder.h \
	libhic/methods/bilevel/exceptions.c libhic/methods/bilevel/exceptions.h \
	libhic/methods/bilevel/kernels.c libhic/methods/bilevel/kernels.h \
	libhic/methods/bilevel/level.c libhic/methods/bilevel/level.h \
	libhic/methods/bilevel/network.c libhic/methods/bilevel/network.h \
	libhic/methods/bilevel/row_coder.h \
	libhic/methods/bilevel/weights.c libhic/methods/bilevel/weights.h
libhic_core_la_SOURCES += \
	libhic/methods/bilevel/detail.c libhic/methods/bilevel/detail.h \
	libhic/methods/bilevel/encoder.c libhic/methods/bilevel/encoder.h
vector_sources += libhic/methods/bilevel/kernels_vector.c

unit_tests += tests/unit/methods/test_bilevel
tests_unit_methods_test_bilevel_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_bilevel_LDADD = $(UNIT_LDADD)
