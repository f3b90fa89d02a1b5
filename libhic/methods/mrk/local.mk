libhic_core_la_SOURCES += \
	libhic/entropy/arithmetic.h \
	libhic/entropy/huffman.c libhic/entropy/huffman.h libhic/entropy/huffman_code.c \
	libhic/methods/mrk/mrk.c

unit_tests += tests/unit/test_entropy_coders
tests_unit_test_entropy_coders_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_entropy_coders_LDADD = $(UNIT_LDADD)
