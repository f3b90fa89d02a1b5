libhic_core_la_SOURCES += libhic/methods/hgi/hgi.c
