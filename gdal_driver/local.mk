if HAVE_GDAL_DRIVER
gdalplugin_LTLIBRARIES = gdal_HIC.la
settings += GDAL_DRIVER_PATH '$(gdalplugindir)' '$(GDAL_SYSTEM_PLUGIN_DIR)'
endif

gdal_HIC_la_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir) $(GDAL_CFLAGS)
gdal_HIC_la_CXXFLAGS = -std=c++17 $(AM_CXXFLAGS) -fvisibility=hidden -fvisibility-inlines-hidden
gdal_HIC_la_LDFLAGS = -module -avoid-version -shared
gdal_HIC_la_LIBADD = libhic.la $(GDAL_LIBS) -ldl
nodist_gdal_HIC_la_SOURCES = gdal_driver_unit.cpp
CLEANFILES += gdal_driver_unit.cpp
EXTRA_DIST += $(gdal_driver_files)

# Most of the time for each file would go on GDAL's headers, so they are compiled as one.
gdal_driver_unit.cpp: $(srcdir)/gdal_driver/local.mk
	$(AM_V_GEN)printf '#include "%s"\n' $(gdal_driver_files) | grep '\.cpp"' >$@

gdal_driver_files = \
	gdal_driver/band.cpp gdal_driver/band.h \
	gdal_driver/block_store.cpp gdal_driver/block_store.h \
	gdal_driver/bytes.h \
	gdal_driver/callers.cpp gdal_driver/callers.h \
	gdal_driver/compat.h \
	gdal_driver/copy_tiles.cpp gdal_driver/copy_tiles.h \
	gdal_driver/coverage.cpp gdal_driver/coverage.h \
	gdal_driver/dataset.cpp gdal_driver/dataset.h \
	gdal_driver/deletion.cpp gdal_driver/deletion.h \
	gdal_driver/description.cpp gdal_driver/description.h \
	gdal_driver/driver.cpp \
	gdal_driver/errors.h \
	gdal_driver/georeferencing.cpp gdal_driver/georeferencing.h \
	gdal_driver/handles.h \
	gdal_driver/input.cpp gdal_driver/input.h \
	gdal_driver/level.cpp gdal_driver/level.h \
	gdal_driver/metadata.cpp gdal_driver/metadata.h \
	gdal_driver/object_mask.cpp gdal_driver/object_mask.h \
	gdal_driver/object_mask_output.cpp \
	gdal_driver/options.cpp gdal_driver/options.h \
	gdal_driver/output.cpp gdal_driver/output.h \
	gdal_driver/paths.h \
	gdal_driver/samples.cpp gdal_driver/samples.h \
	gdal_driver/scratch_file.cpp gdal_driver/scratch_file.h \
	gdal_driver/sidecar.cpp gdal_driver/sidecar.h \
	gdal_driver/source.cpp gdal_driver/source.h \
	gdal_driver/window.h \
	gdal_driver/writable_band.cpp gdal_driver/writable_band.h \
	gdal_driver/writable_dataset.cpp gdal_driver/writable_dataset.h \
	gdal_driver/write_file.cpp gdal_driver/write_file.h
