# A unit test is a cmocka program: add it to unit_tests, with these flags and libraries.
UNIT_CPPFLAGS = $(INTERNAL_CPPFLAGS) -I$(srcdir)/tests/unit $(CMOCKA_CFLAGS)
UNIT_LDADD = libunit_support.la libhic_core.la $(CMOCKA_LIBS)

if HAVE_CMOCKA
check_LTLIBRARIES += libunit_support.la
check_PROGRAMS += $(unit_tests)
TESTS += $(unit_tests)
endif

libunit_support_la_CPPFLAGS = $(UNIT_CPPFLAGS)
libunit_support_la_SOURCES = \
	tests/unit/support/method_checks.c tests/unit/support/method_checks.h \
	tests/unit/support/rasters.c tests/unit/support/rasters.h \
	tests/unit/support/scenes.c tests/unit/support/scenes.h \
	tests/unit/support/unit.h

unit_tests += tests/unit/test_zstd
tests_unit_test_zstd_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_zstd_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_round_trip
tests_unit_test_round_trip_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_round_trip_LDADD = $(UNIT_LDADD)
