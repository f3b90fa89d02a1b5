libhic_core_la_SOURCES += libhic/methods/palette/palette.c
