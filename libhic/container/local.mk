libhic_core_la_SOURCES += \
	libhic/container/assemble.c \
	libhic/container/checksum.c libhic/container/checksum.h \
	libhic/container/feed.c \
	libhic/container/haul.c libhic/container/haul.h \
	libhic/container/header.c libhic/container/header.h \
	libhic/container/image.c libhic/container/image.h \
	libhic/container/image_values.c \
	libhic/container/index_reader.c libhic/container/index_reader.h \
	libhic/container/index_writer.c libhic/container/index_writer.h \
	libhic/container/input.c libhic/container/input.h \
	libhic/container/intake.c libhic/container/intake.h \
	libhic/container/join.c \
	libhic/container/metadata.c libhic/container/metadata.h \
	libhic/container/metadata_phrases.h \
	libhic/container/object.c libhic/container/object.h \
	libhic/container/option_table.c \
	libhic/container/options.c libhic/container/options.h \
	libhic/container/output.c libhic/container/output.h \
	libhic/container/page.h \
	libhic/container/plan.c libhic/container/plan.h \
	libhic/container/pyramid.c libhic/container/pyramid.h \
	libhic/container/rate.c libhic/container/rate.h \
	libhic/container/reader.c libhic/container/reader.h \
	libhic/container/recode.c libhic/container/recode.h \
	libhic/container/resample.c libhic/container/resample.h \
	libhic/container/spool.c libhic/container/spool.h \
	libhic/container/statistics.c libhic/container/statistics.h \
	libhic/container/store.c libhic/container/store.h \
	libhic/container/survey.c libhic/container/survey.h \
	libhic/container/tally_kernels.h \
	libhic/container/tiers.c \
	libhic/container/tile.c libhic/container/tile.h \
	libhic/container/tile_codec.c libhic/container/tile_codec.h \
	libhic/container/validity.c libhic/container/validity.h \
	libhic/container/window.c \
	libhic/container/writer.c libhic/container/writer.h

libhic_avx2_la_SOURCES += libhic/container/tally_avx2.c
