libhic_core_la_SOURCES += \
	libhic/methods/hgi/blocks.c libhic/methods/hgi/blocks.h \
	libhic/methods/hgi/budget.c libhic/methods/hgi/budget.h \
	libhic/methods/hgi/codes.h \
	libhic/methods/hgi/decoder.c \
	libhic/methods/hgi/distributions.c libhic/methods/hgi/distributions.h \
	libhic/methods/hgi/encoder.c \
	libhic/methods/hgi/estimate.c \
	libhic/methods/hgi/estimate_coefficients.h \
	libhic/methods/hgi/fit.c libhic/methods/hgi/fit.h \
	libhic/methods/hgi/grid.h \
	libhic/methods/hgi/hgi.c \
	libhic/methods/hgi/indexing.c libhic/methods/hgi/indexing.h \
	libhic/methods/hgi/kernels.c libhic/methods/hgi/kernels.h \
	libhic/methods/hgi/lattice.c libhic/methods/hgi/lattice.h \
	libhic/methods/hgi/least_squares.c libhic/methods/hgi/least_squares.h \
	libhic/methods/hgi/leftovers.c libhic/methods/hgi/leftovers.h \
	libhic/methods/hgi/level.c libhic/methods/hgi/level.h \
	libhic/methods/hgi/mapping.c libhic/methods/hgi/mapping.h \
	libhic/methods/hgi/model.c libhic/methods/hgi/model.h \
	libhic/methods/hgi/packing.c libhic/methods/hgi/packing.h \
	libhic/methods/hgi/payload.c libhic/methods/hgi/payload.h \
	libhic/methods/hgi/quantiser.c libhic/methods/hgi/quantiser.h \
	libhic/methods/hgi/settings.c \
	libhic/methods/hgi/stream.c libhic/methods/hgi/stream.h
libhic_avx2_la_SOURCES += libhic/methods/hgi/kernels_avx2.c libhic/methods/hgi/rans_avx2.c

unit_tests += tests/unit/test_hgi
tests_unit_test_hgi_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_hgi_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_hgi_kernels
tests_unit_test_hgi_kernels_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_hgi_kernels_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/test_hgi_rate
tests_unit_test_hgi_rate_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_test_hgi_rate_LDADD = $(UNIT_LDADD)
