libhic_decoder_la_SOURCES += \
	libhic/methods/jpeg/coefficients/block_coder.h \
	libhic/methods/jpeg/coefficients/component_coder.h \
	libhic/methods/jpeg/coefficients/model.c libhic/methods/jpeg/coefficients/model.h \
	libhic/methods/jpeg/coefficients/number_coder.h \
	libhic/methods/jpeg/coefficients/primitives.h \
	libhic/methods/jpeg/coefficients/primitives_portable.h \
	libhic/methods/jpeg/coefficients/reader.c libhic/methods/jpeg/coefficients/reader.h \
	libhic/methods/jpeg/decoder.c libhic/methods/jpeg/decoder.h \
	libhic/methods/jpeg/kernels.c libhic/methods/jpeg/kernels.h \
	libhic/methods/jpeg/pixels.c libhic/methods/jpeg/pixels.h \
	libhic/methods/jpeg/tile.c libhic/methods/jpeg/tile.h
libhic_core_la_SOURCES += \
	libhic/methods/jpeg/coefficients/writer.c libhic/methods/jpeg/coefficients/writer.h \
	libhic/methods/jpeg/encoder.c libhic/methods/jpeg/encoder.h
vector_sources += \
	libhic/methods/jpeg/coefficients/reader_vector.c \
	libhic/methods/jpeg/kernels_vector.c

unit_tests += tests/unit/methods/test_jpeg
tests_unit_methods_test_jpeg_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_jpeg_LDADD = $(UNIT_LDADD)
