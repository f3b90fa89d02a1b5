libhic_decoder_la_SOURCES += \
	libhic/methods/mrk/colour.h \
	libhic/methods/mrk/decoder.c libhic/methods/mrk/decoder.h \
	libhic/methods/mrk/kernels.c libhic/methods/mrk/kernels.h \
	libhic/methods/mrk/misses.h \
	libhic/methods/mrk/misses_decoder.c libhic/methods/mrk/misses_decoder.h \
	libhic/methods/mrk/slice_coder.h
libhic_core_la_SOURCES += \
	libhic/methods/mrk/encoder.c libhic/methods/mrk/encoder.h \
	libhic/methods/mrk/markov.c libhic/methods/mrk/markov.h \
	libhic/methods/mrk/misses_encoder.c libhic/methods/mrk/misses_encoder.h
vector_sources += \
	libhic/methods/mrk/kernels_vector.c

unit_tests += tests/unit/methods/test_mrk
tests_unit_methods_test_mrk_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_mrk_LDADD = $(UNIT_LDADD)
