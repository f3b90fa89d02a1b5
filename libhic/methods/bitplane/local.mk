libhic_core_la_SOURCES += libhic/methods/bitplane/bitplane.c
