libhic_core_la_SOURCES += libhic/methods/quad/quad.c
