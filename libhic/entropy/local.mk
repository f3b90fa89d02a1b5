libhic_decoder_la_SOURCES += \
	libhic/entropy/arithmetic.h \
	libhic/entropy/bit_coder.h \
	libhic/entropy/bits.h \
	libhic/entropy/cost.h \
	libhic/entropy/huffman.c libhic/entropy/huffman.h \
	libhic/entropy/huffman_code.c libhic/entropy/huffman_code.h \
	libhic/entropy/run_lengths.c libhic/entropy/run_lengths.h \
	libhic/entropy/zstd_frame.c libhic/entropy/zstd_frame.h

unit_tests += tests/unit/test_entropy_coders
tests_unit_test_entropy_coders_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_entropy_coders_LDADD = $(UNIT_LDADD)
