libhic_core_la_SOURCES += \
	libhic/options/option_table.c libhic/options/option_table.h \
	libhic/options/options.c libhic/options/options.h \
	libhic/options/recorded_options.c libhic/options/recorded_options.h
