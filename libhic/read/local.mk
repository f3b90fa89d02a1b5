libhic_decoder_la_SOURCES += \
	libhic/read/cache.c libhic/read/cache.h \
	libhic/read/decode_window.c \
	libhic/read/fetch_bands.c libhic/read/fetch_bands.h \
	libhic/read/fetch_tiles.c libhic/read/fetch_tiles.h \
	libhic/read/index_reader.c libhic/read/index_reader.h \
	libhic/read/input.c libhic/read/input.h \
	libhic/read/load_tile.c libhic/read/load_tile.h \
	libhic/read/read_ahead.c libhic/read/read_ahead.h \
	libhic/read/reader.c libhic/read/reader.h \
	libhic/read/reduced_read.c
