libhic_decoder_la_SOURCES += \
	libhic/format/checksum.c libhic/format/checksum.h \
	libhic/format/header.c libhic/format/header.h \
	libhic/format/index_page.h \
	libhic/format/limits.h \
	libhic/format/metadata_chunk.c libhic/format/metadata_chunk.h \
	libhic/format/metadata_dictionary.h \
	libhic/format/pyramid.c libhic/format/pyramid.h
