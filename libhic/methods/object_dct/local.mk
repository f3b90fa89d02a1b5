libhic_core_la_SOURCES += libhic/methods/object_dct/object_dct.c
