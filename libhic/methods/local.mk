libhic_decoder_la_SOURCES += \
	libhic/methods/method.h \
	libhic/methods/decoder_registry.c libhic/methods/decoder_registry.h
libhic_core_la_SOURCES += \
	libhic/methods/encoder.h \
	libhic/methods/encoder_registry.c libhic/methods/encoder_registry.h \
	libhic/methods/selection/cost_estimate.c libhic/methods/selection/cost_estimate.h \
	libhic/methods/selection/method_selection.c libhic/methods/selection/method_selection.h \
	libhic/methods/step_search.c libhic/methods/step_search.h

include libhic/methods/bilevel/local.mk
include libhic/methods/bitplane/local.mk
include libhic/methods/hgi/local.mk
include libhic/methods/jpeg/local.mk
include libhic/methods/mixing/local.mk
include libhic/methods/mrk/local.mk
include libhic/methods/object_common/local.mk
include libhic/methods/object_dct/local.mk
include libhic/methods/object_wavelet/local.mk
include libhic/methods/palette/local.mk
include libhic/methods/palette_rgb/local.mk
include libhic/methods/quad/local.mk
include libhic/methods/zstd/local.mk
