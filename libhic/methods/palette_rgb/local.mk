libhic_decoder_la_SOURCES += \
	libhic/methods/palette_rgb/batch.h \
	libhic/methods/palette_rgb/decoder.c libhic/methods/palette_rgb/decoder.h \
	libhic/methods/palette_rgb/kernels.c libhic/methods/palette_rgb/kernels.h \
	libhic/methods/palette_rgb/loops.h \
	libhic/methods/palette_rgb/walk.c libhic/methods/palette_rgb/walk.h
libhic_core_la_SOURCES += \
	libhic/methods/palette_rgb/encoder.c libhic/methods/palette_rgb/encoder.h \
	libhic/methods/palette_rgb/suits.c libhic/methods/palette_rgb/suits.h
vector_sources += libhic/methods/palette_rgb/kernels_vector.c

unit_tests += tests/unit/methods/test_palette_rgb
tests_unit_methods_test_palette_rgb_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_palette_rgb_LDADD = $(UNIT_LDADD)
