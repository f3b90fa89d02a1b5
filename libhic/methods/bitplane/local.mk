libhic_decoder_la_SOURCES += \
	libhic/methods/bitplane/band_coder.h \
	libhic/methods/bitplane/decoder.c libhic/methods/bitplane/decoder.h \
	libhic/methods/bitplane/differences.c libhic/methods/bitplane/differences.h
libhic_core_la_SOURCES += \
	libhic/methods/bitplane/encoder.c libhic/methods/bitplane/encoder.h \
	libhic/methods/bitplane/plane_coder.h

unit_tests += tests/unit/methods/test_bitplane
tests_unit_methods_test_bitplane_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_bitplane_LDADD = $(UNIT_LDADD)
