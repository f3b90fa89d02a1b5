libhic_core_la_SOURCES += libhic/methods/mrk/mrk.c
