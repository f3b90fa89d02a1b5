libhic_core_la_SOURCES += libhic/methods/zstd/zstd.c
