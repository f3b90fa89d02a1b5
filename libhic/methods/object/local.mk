# Finding the object, and what the two object methods share.
libhic_decoder_la_SOURCES += \
	libhic/methods/object/band_sets.h \
	libhic/methods/object/flags.c libhic/methods/object/flags.h \
	libhic/methods/object/grid.c libhic/methods/object/grid.h \
	libhic/methods/object/numbers.h
libhic_core_la_SOURCES += \
	libhic/methods/object/edges.c libhic/methods/object/edges.h \
	libhic/methods/object/find.c libhic/methods/object/find.h \
	libhic/methods/object/grid_loader.c libhic/methods/object/grid_loader.h \
	libhic/methods/object/quality.h

unit_tests += tests/unit/test_object_finding tests/unit/test_object_methods
tests_unit_test_object_finding_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_object_finding_LDADD = $(UNIT_LDADD)
tests_unit_test_object_methods_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_object_methods_LDADD = $(UNIT_LDADD)
