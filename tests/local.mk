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
	tests/unit/support/cases.c tests/unit/support/cases.h \
	tests/unit/support/environment.c tests/unit/support/environment.h \
	tests/unit/support/jpeg_data.c tests/unit/support/jpeg_data.h \
	tests/unit/support/method_checks.c tests/unit/support/method_checks.h \
	tests/unit/support/rasters.c tests/unit/support/rasters.h \
	tests/unit/support/scenes.c tests/unit/support/scenes.h \
	tests/unit/support/scratch.c tests/unit/support/scratch.h \
	tests/unit/support/unit.h

unit_tests += tests/unit/methods/test_zstd
tests_unit_methods_test_zstd_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_zstd_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_round_trip
tests_unit_test_round_trip_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_round_trip_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_update
tests_unit_test_update_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_update_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_blends
tests_unit_test_blends_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_blends_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_bands_apart
tests_unit_test_bands_apart_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_bands_apart_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_bad_files
tests_unit_test_bad_files_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_bad_files_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_description
tests_unit_test_description_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_description_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_cache
tests_unit_test_cache_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_cache_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_layout
tests_unit_test_layout_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_layout_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_options
tests_unit_test_options_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_options_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_smooth_overviews
tests_unit_test_smooth_overviews_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_smooth_overviews_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_reduced_read
tests_unit_test_reduced_read_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_reduced_read_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_threads
tests_unit_test_threads_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_threads_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_platform
tests_unit_test_platform_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_platform_LDADD = $(UNIT_LDADD)

if !HAVE_WINDOWS
unit_tests += tests/unit/test_posix
endif
tests_unit_test_posix_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_posix_LDADD = $(UNIT_LDADD)

if HAVE_LINKER_WRAP
unit_tests += tests/unit/test_faults
endif
tests_unit_test_faults_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_faults_LDADD = $(UNIT_LDADD)
tests_unit_test_faults_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup \
	-Wl,--wrap=hic_arena_take,--wrap=hic_arena_take_zeroed

unit_tests += tests/unit/methods/test_method_selection
tests_unit_methods_test_method_selection_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_method_selection_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_abi
tests_unit_test_abi_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_abi_LDADD = $(UNIT_LDADD)

unit_tests += tests/golden/test_golden
tests_golden_test_golden_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_golden_test_golden_LDADD = $(UNIT_LDADD)

# scripts/check-arm builds this one.
EXTRA_PROGRAMS = tests/golden/recode
tests_golden_recode_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_golden_recode_LDADD = $(UNIT_LDADD)

# scripts/fuzz builds these three, with clang.
EXTRA_PROGRAMS += tests/fuzz/fuzzer tests/fuzz/make_seeds tests/fuzz/cli_fuzzer
tests_fuzz_fuzzer_SOURCES = tests/fuzz/fuzzer.c tests/fuzz/targets.c tests/fuzz/targets.h
tests_fuzz_fuzzer_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_fuzz_fuzzer_LDADD = libhost_common.la $(UNIT_LDADD)
tests_fuzz_fuzzer_LDFLAGS = -fsanitize=fuzzer -Wl,--wrap=hic_strip_checksum
tests_fuzz_make_seeds_SOURCES = tests/fuzz/make_seeds.c tests/fuzz/targets.c
tests_fuzz_make_seeds_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_fuzz_make_seeds_LDADD = libhost_common.la $(UNIT_LDADD)
tests_fuzz_cli_fuzzer_CPPFLAGS = $(hic_CPPFLAGS)
tests_fuzz_cli_fuzzer_LDADD = $(hic_LDADD)
tests_fuzz_cli_fuzzer_LDFLAGS = -fsanitize=fuzzer
CLEANFILES += $(EXTRA_PROGRAMS)

include tests/kernels/local.mk

EXTRA_DIST += tests/fuzz tests/golden tests/hosts tests/released tests/slow tests/windows
