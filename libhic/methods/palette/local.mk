libhic_decoder_la_SOURCES += \
	libhic/methods/palette/coder.h \
	libhic/methods/palette/colours.c libhic/methods/palette/colours.h \
	libhic/methods/palette/decoder.c libhic/methods/palette/decoder.h \
	libhic/methods/palette/kernels/coder_kernels.c \
	libhic/methods/palette/kernels/kernels.h \
	libhic/methods/palette/kernels/escapes.h libhic/methods/palette/kernels/neighbours.h \
	libhic/methods/palette/kernels/plane.h \
	libhic/methods/palette/kernels/sample_kernels.c \
	libhic/methods/palette/level.c libhic/methods/palette/level.h \
	libhic/methods/palette/model/contexts.h \
	libhic/methods/palette/model/model.c libhic/methods/palette/model/model.h \
	libhic/methods/palette/model/priors.c libhic/methods/palette/model/priors.h \
	libhic/methods/palette/model/rans.c libhic/methods/palette/model/rans.h \
	libhic/methods/palette/rare.c libhic/methods/palette/rare.h \
	libhic/methods/palette/selection.c libhic/methods/palette/selection.h
libhic_core_la_SOURCES += \
	libhic/methods/palette/encoder.c libhic/methods/palette/encoder.h \
	libhic/methods/palette/histogram.c libhic/methods/palette/histogram.h \
	libhic/methods/palette/selection_encoder.c libhic/methods/palette/selection_encoder.h \
	libhic/methods/palette/symbols.c libhic/methods/palette/symbols.h
vector_sources += \
	libhic/methods/palette/kernels/coder_kernels_vector.c \
	libhic/methods/palette/kernels/sample_kernels_vector.c \
	libhic/methods/palette/kernels/shuffles_vector.c libhic/methods/palette/kernels/shuffles_vector.h

unit_tests += tests/unit/methods/test_palette
tests_unit_methods_test_palette_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_palette_LDADD = $(UNIT_LDADD)
