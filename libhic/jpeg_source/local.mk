libhic_core_la_SOURCES += \
	libhic/jpeg_source/from_pixels.c libhic/jpeg_source/from_pixels.h \
	libhic/jpeg_source/gather.c libhic/jpeg_source/gather.h \
	libhic/jpeg_source/input.c libhic/jpeg_source/input.h \
	libhic/jpeg_source/packed_row.c libhic/jpeg_source/packed_row.h \
	libhic/jpeg_source/parts.c libhic/jpeg_source/parts.h \
	libhic/jpeg_source/stored_tile.c libhic/jpeg_source/stored_tile.h \
	libhic/jpeg_source/stream.c libhic/jpeg_source/stream.h \
	libhic/jpeg_source/stream_bytes.c libhic/jpeg_source/stream_bytes.h
