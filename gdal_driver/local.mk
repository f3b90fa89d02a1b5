if HAVE_GDAL_DRIVER
gdalplugin_LTLIBRARIES = gdal_HIC.la
settings += GDAL_DRIVER_PATH '$(gdalplugindir)' '$(GDAL_SYSTEM_PLUGIN_DIR)'
endif

gdal_HIC_la_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir) -I$(srcdir)/gdal_driver $(GDAL_CFLAGS)
gdal_HIC_la_CXXFLAGS = -std=c++17 $(AM_CXXFLAGS) -fvisibility=hidden -fvisibility-inlines-hidden
gdal_HIC_la_LDFLAGS = -module $(PLUGIN_LDFLAGS)
gdal_HIC_la_LIBADD = libhost_common.la libhic.la $(GDAL_LIBS) $(DL_LIBS)
nodist_gdal_HIC_la_SOURCES = gdal_driver_unit.cpp
CLEANFILES += gdal_driver_unit.cpp

# Most of the time for each file would go on GDAL's headers, so they are compiled as one.
# Names that are local to a file must therefore differ from file to file.
gdal_driver_unit.cpp: $(srcdir)/gdal_driver/local.mk $(srcdir)/gdal_driver/write/local.mk
	$(AM_V_GEN)printf '#include "%s"\n' $(gdal_driver_files) | grep '\.cpp"' >$@

# Compiles the files one by one, which shows a missing include or a hidden dependency.
# With CXXFLAGS=-O0 it takes the least time.
.PHONY: gdal-driver-separate
gdal-driver-separate: gdal_driver/separate.la
EXTRA_LTLIBRARIES = gdal_driver/separate.la
CLEANFILES += gdal_driver/separate.la
gdal_driver_separate_la_SOURCES = $(gdal_driver_files)
gdal_driver_separate_la_CPPFLAGS = $(gdal_HIC_la_CPPFLAGS)
gdal_driver_separate_la_CXXFLAGS = $(gdal_HIC_la_CXXFLAGS)
gdal_driver_separate_la_LDFLAGS = -module $(PLUGIN_LDFLAGS) -rpath $(abs_builddir) $(NO_UNDEFINED)
gdal_driver_separate_la_LIBADD = $(gdal_HIC_la_LIBADD)

include gdal_driver/write/local.mk

# Each folder uses only those below it.
gdal_driver_files = \
	gdal_driver/driver.cpp \
	gdal_driver/update/block_store.cpp gdal_driver/update/block_store.h \
	gdal_driver/update/overview_request.cpp gdal_driver/update/overview_request.h \
	gdal_driver/update/read_only_dataset.cpp gdal_driver/update/read_only_dataset.h \
	gdal_driver/update/update_file.cpp gdal_driver/update/update_file.h \
	gdal_driver/update/warp_source.cpp gdal_driver/update/warp_source.h \
	gdal_driver/update/flush_budget.h \
	gdal_driver/update/writable_band.cpp gdal_driver/update/writable_band.h \
	gdal_driver/update/writable_dataset.cpp gdal_driver/update/writable_dataset.h \
	$(gdal_driver_write_files) \
	gdal_driver/read/band.cpp gdal_driver/read/band.h \
	gdal_driver/read/dataset.cpp gdal_driver/read/dataset.h \
	gdal_driver/read/decoded_bands.cpp gdal_driver/read/decoded_bands.h \
	gdal_driver/read/http.cpp gdal_driver/read/http.h \
	gdal_driver/read/input.cpp gdal_driver/read/input.h \
	gdal_driver/read/level.cpp gdal_driver/read/level.h \
	gdal_driver/read/memory_file.cpp gdal_driver/read/memory_file.h \
	gdal_driver/read/open_options.cpp gdal_driver/read/open_options.h \
	gdal_driver/read/reduced_mask.cpp gdal_driver/read/reduced_mask.h \
	gdal_driver/read/virtual_lock.cpp gdal_driver/read/virtual_lock.h \
	gdal_driver/read/world_files.cpp gdal_driver/read/world_files.h \
	gdal_driver/read/sidecar.cpp gdal_driver/read/sidecar.h \
	gdal_driver/metadata/attribute_table.cpp gdal_driver/metadata/attribute_table.h \
	gdal_driver/metadata/colour.cpp gdal_driver/metadata/colour.h \
	gdal_driver/metadata/data_types.cpp gdal_driver/metadata/data_types.h \
	gdal_driver/metadata/domains.cpp gdal_driver/metadata/domains.h \
	gdal_driver/metadata/float16.cpp gdal_driver/metadata/float16.h \
	gdal_driver/metadata/georeferencing.cpp gdal_driver/metadata/georeferencing.h \
	gdal_driver/metadata/image.cpp gdal_driver/metadata/image.h \
	gdal_driver/metadata/image_structure.cpp gdal_driver/metadata/image_structure.h \
	gdal_driver/metadata/masks.cpp gdal_driver/metadata/masks.h \
	gdal_driver/support/byte_buffer.h \
	gdal_driver/support/call_stack.h \
	gdal_driver/support/calling_program.cpp gdal_driver/support/calling_program.h \
	gdal_driver/support/compilers.h \
	gdal_driver/support/data_coverage.cpp gdal_driver/support/data_coverage.h \
	gdal_driver/support/errors.h \
	gdal_driver/support/gdal_versions.h \
	gdal_driver/support/hidden_overviews.h \
	gdal_driver/support/handles.h \
	gdal_driver/support/scratch_file.cpp gdal_driver/support/scratch_file.h \
	gdal_driver/support/vsi_paths.h \
	gdal_driver/support/window.h
