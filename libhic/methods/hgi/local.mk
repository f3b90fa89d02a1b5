libhic_decoder_la_SOURCES += \
	libhic/methods/hgi/band_order.h \
	libhic/methods/hgi/decoder.c libhic/methods/hgi/decoder.h \
	libhic/methods/hgi/grid/decoder.c libhic/methods/hgi/grid/decoder.h \
	libhic/methods/hgi/grid/grid.h \
	libhic/methods/hgi/grid/level.c libhic/methods/hgi/grid/level.h \
	libhic/methods/hgi/grid/means.c libhic/methods/hgi/grid/means.h \
	libhic/methods/hgi/grid/model.c libhic/methods/hgi/grid/model.h \
	libhic/methods/hgi/grid/object_blocks.c libhic/methods/hgi/grid/object_blocks.h \
	libhic/methods/hgi/grid/settings.c libhic/methods/hgi/grid/settings.h \
	libhic/methods/hgi/kernels/blocks.c libhic/methods/hgi/kernels/blocks.h \
	libhic/methods/hgi/kernels/distributions.c libhic/methods/hgi/kernels/distributions.h \
	libhic/methods/hgi/kernels/kernels.c libhic/methods/hgi/kernels/kernels.h \
	libhic/methods/hgi/kernels/row.h \
	libhic/methods/hgi/mapping/lattice.c libhic/methods/hgi/mapping/lattice.h \
	libhic/methods/hgi/mapping/layout.h \
	libhic/methods/hgi/mapping/mapping.c libhic/methods/hgi/mapping/mapping.h \
	libhic/methods/hgi/mapping/reader.c libhic/methods/hgi/mapping/reader.h \
	libhic/methods/hgi/mean_decoder.c libhic/methods/hgi/mean_decoder.h \
	libhic/methods/hgi/output.c libhic/methods/hgi/output.h \
	libhic/methods/hgi/rans/codes.h \
	libhic/methods/hgi/rans/reader.c libhic/methods/hgi/rans/reader.h \
	libhic/methods/hgi/rans/stream.h
libhic_core_la_SOURCES += \
	libhic/methods/hgi/budget.c libhic/methods/hgi/budget.h \
	libhic/methods/hgi/draft.c libhic/methods/hgi/draft.h \
	libhic/methods/hgi/encoder.c libhic/methods/hgi/encoder.h \
	libhic/methods/hgi/estimate.c libhic/methods/hgi/estimate.h \
	libhic/methods/hgi/estimate_coefficients.h \
	libhic/methods/hgi/fit/least_squares.c libhic/methods/hgi/fit/least_squares.h \
	libhic/methods/hgi/grid/encoder.c libhic/methods/hgi/grid/encoder.h \
	libhic/methods/hgi/grid/fit.c libhic/methods/hgi/grid/fit.h \
	libhic/methods/hgi/grid/quantiser.c libhic/methods/hgi/grid/quantiser.h \
	libhic/methods/hgi/mapping/indexing.c libhic/methods/hgi/mapping/indexing.h \
	libhic/methods/hgi/mapping/numbering.c libhic/methods/hgi/mapping/numbering.h \
	libhic/methods/hgi/mapping/packing.c libhic/methods/hgi/mapping/packing.h \
	libhic/methods/hgi/mapping/writer.c libhic/methods/hgi/mapping/writer.h \
	libhic/methods/hgi/mean_encoder.c libhic/methods/hgi/mean_encoder.h \
	libhic/methods/hgi/rans/writer.c libhic/methods/hgi/rans/writer.h
vector_sources += \
	libhic/methods/hgi/kernels/blocks_vector.c libhic/methods/hgi/kernels/blocks_vector.h \
	libhic/methods/hgi/kernels/kernels_vector.c \
	libhic/methods/hgi/kernels/rans_vector.c libhic/methods/hgi/kernels/rans_vector.h

unit_tests += tests/unit/methods/test_hgi
tests_unit_methods_test_hgi_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_hgi_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/methods/test_hgi_rate
tests_unit_methods_test_hgi_rate_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_hgi_rate_LDADD = $(UNIT_LDADD)

unit_tests += tests/unit/methods/test_hgi_mean
tests_unit_methods_test_hgi_mean_CPPFLAGS = $(UNIT_CPPFLAGS)
tests_unit_methods_test_hgi_mean_LDADD = $(UNIT_LDADD)
