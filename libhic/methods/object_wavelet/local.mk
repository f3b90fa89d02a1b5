libhic_core_la_SOURCES += libhic/methods/object_wavelet/object_wavelet.c
