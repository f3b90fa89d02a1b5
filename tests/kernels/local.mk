# One file for each table of kernels. harness/harness.h says how to write one.
unit_tests += tests/kernels/check_kernels
tests_kernels_check_kernels_SOURCES = \
	tests/kernels/bilevel.c \
	tests/kernels/hgi.c \
	tests/kernels/jpeg.c \
	tests/kernels/mixing.c \
	tests/kernels/mrk.c \
	tests/kernels/object_dct.c \
	tests/kernels/object_wavelet.c \
	tests/kernels/palette_coder.c \
	tests/kernels/palette_rgb.c \
	tests/kernels/palette_samples.c \
	tests/kernels/quad.c \
	tests/kernels/resample.c \
	tests/kernels/statistics.c \
	tests/kernels/harness/buffers.c tests/kernels/harness/buffers.h \
	tests/kernels/harness/calls.c tests/kernels/harness/calls.h \
	tests/kernels/harness/failure.c tests/kernels/harness/failure.h \
	tests/kernels/harness/harness.h tests/kernels/harness/main.c
nodist_tests_kernels_check_kernels_SOURCES = tests/kernels/vector_tables.c
tests_kernels_check_kernels_CPPFLAGS = $(UNIT_CPPFLAGS) -I$(srcdir)/tests/kernels/harness
tests_kernels_check_kernels_LDADD = $(UNIT_LDADD)

tests/kernels/vector_tables.c: tests/kernels/harness/list-tables libhic_core.la
	$(AM_V_GEN)$(MKDIR_P) tests/kernels && \
		$(srcdir)/tests/kernels/harness/list-tables $(srcdir)/libhic >$@.new && mv $@.new $@

CLEANFILES += tests/kernels/vector_tables.c
EXTRA_DIST += tests/kernels/harness/list-tables
