libhic_core_la_SOURCES += \
	libhic/write/assemble.c libhic/write/assemble.h \
	libhic/write/encode_tile.c libhic/write/encode_tile.h \
	libhic/write/index_writer.c libhic/write/index_writer.h \
	libhic/write/join.c \
	libhic/write/output.c libhic/write/output.h \
	libhic/write/plan.c libhic/write/plan.h \
	libhic/write/spool.c libhic/write/spool.h \
	libhic/write/state.c libhic/write/state.h \
	libhic/write/submit_tiles.c libhic/write/submit_tiles.h \
	libhic/write/tile_store.c libhic/write/tile_store.h \
	libhic/write/transcode.c libhic/write/transcode.h \
	libhic/write/writer.c \
	libhic/write/blends/palette_pass.c libhic/write/blends/palette_pass.h \
	libhic/write/blends/select_blends.c libhic/write/blends/select_blends.h \
	libhic/write/overviews/jpeg_overviews.c libhic/write/overviews/jpeg_overviews.h \
	libhic/write/overviews/overview_tiers.c libhic/write/overviews/overview_tiers.h \
	libhic/write/two_pass/image_analysis.c libhic/write/two_pass/image_analysis.h \
	libhic/write/two_pass/object.c libhic/write/two_pass/object.h \
	libhic/write/two_pass/rate.c libhic/write/two_pass/rate.h \
	libhic/write/two_pass/recode.c libhic/write/two_pass/recode.h \
	libhic/write/update/kept_statistics.c libhic/write/update/kept_statistics.h \
	libhic/write/update/update.c libhic/write/update/update.h
