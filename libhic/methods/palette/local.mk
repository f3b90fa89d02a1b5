libhic_core_la_SOURCES += \
	libhic/methods/palette/census.c \
	libhic/methods/palette/coder.h \
	libhic/methods/palette/coder_kernels.c \
	libhic/methods/palette/colours.c libhic/methods/palette/colours.h \
	libhic/methods/palette/decoder.c \
	libhic/methods/palette/encoder.c \
	libhic/methods/palette/kernels.h \
	libhic/methods/palette/lanes.c libhic/methods/palette/lanes.h \
	libhic/methods/palette/level.c libhic/methods/palette/level.h \
	libhic/methods/palette/model.c libhic/methods/palette/model.h \
	libhic/methods/palette/palette.c libhic/methods/palette/palette.h \
	libhic/methods/palette/plane.h \
	libhic/methods/palette/priors.c libhic/methods/palette/priors.h \
	libhic/methods/palette/rare.c libhic/methods/palette/rare.h \
	libhic/methods/palette/sample_kernels.c \
	libhic/methods/palette/selection.c libhic/methods/palette/selection.h

libhic_avx2_la_SOURCES += \
	libhic/methods/palette/coder_kernels_avx2.c \
	libhic/methods/palette/sample_kernels_avx2.c \
	libhic/methods/palette/shuffles_avx2.c \
	libhic/methods/palette/vectors_avx2.h

unit_tests += tests/unit/test_palette
tests_unit_test_palette_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_palette_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_palette_kernels
tests_unit_test_palette_kernels_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_palette_kernels_LDADD = $(UNIT_LDADD)
