libhic_core_la_SOURCES += \
	libhic/methods/bitplane/plane_coder.h \
	libhic/methods/bitplane/bitplane.c \
	libhic/methods/bitplane/differences.c \
	libhic/methods/bitplane/differences.h

unit_tests += tests/unit/test_bitplane
tests_unit_test_bitplane_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_bitplane_LDADD = $(UNIT_LDADD)
