# Finding the object, and what the two object methods share.
libhic_decoder_la_SOURCES += \
	libhic/methods/object_common/band_sets.h \
	libhic/methods/object_common/flags.c libhic/methods/object_common/flags.h \
	libhic/methods/object_common/grid.c libhic/methods/object_common/grid.h \
	libhic/methods/object_common/numbers.h
libhic_core_la_SOURCES += \
	libhic/methods/object_common/edges.c libhic/methods/object_common/edges.h \
	libhic/methods/object_common/find.c libhic/methods/object_common/find.h \
	libhic/methods/object_common/grid_loader.c libhic/methods/object_common/grid_loader.h \
	libhic/methods/object_common/quality.h

unit_tests += tests/unit/methods/test_object_finding tests/unit/methods/test_object_methods
tests_unit_methods_test_object_finding_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_object_finding_LDADD = $(UNIT_LDADD)
tests_unit_methods_test_object_methods_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_object_methods_LDADD = $(UNIT_LDADD)
