libhic_decoder_la_SOURCES += \
	libhic/image/blends.c libhic/image/blends.h \
	libhic/image/georeferencing.c \
	libhic/image/image.c libhic/image/image.h \
	libhic/image/typed_metadata.c
