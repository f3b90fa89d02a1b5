if BUILD_CLI
bin_PROGRAMS += hic
dist_man_MANS += cli/hic.1
endif

hic_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/cli $(CLI_DEPS_CFLAGS) $(GEOTIFF_CFLAGS)
hic_LDADD = libhost_common.la libhic.la $(GEOTIFF_LIBS) $(CLI_DEPS_LIBS) -lm
hic_SOURCES = \
	cli/commands/arguments.c \
	cli/commands/command.h \
	cli/commands/decode.c \
	cli/commands/each_operand.c \
	cli/commands/encode.c \
	cli/commands/help.c \
	cli/commands/hic_files.c cli/commands/hic_files.h \
	cli/commands/info.c cli/commands/file_summary.h \
	cli/commands/info_json.c \
	cli/commands/info_text.c \
	cli/commands/join.c \
	cli/commands/object_mask.c cli/commands/object_mask.h \
	cli/commands/join_inputs.c cli/commands/join_inputs.h \
	cli/commands/verify.c \
	cli/geo/crs.c cli/geo/crs.h \
	cli/geo/crs_from_keys.c \
	cli/geo/crs_items.c cli/geo/crs_items.h \
	cli/geo/crs_keys.h \
	cli/geo/crs_to_keys.c \
	cli/geo/derived_metadata.c cli/geo/derived_metadata.h \
	cli/geo/georeferencing.c cli/geo/georeferencing.h \
	cli/geo/keys.c cli/geo/keys.h \
	cli/geo/projections.c cli/geo/projections.h \
	cli/geo/rpc.c cli/geo/rpc.h \
	cli/geo/sidecars.c cli/geo/sidecars.h \
	cli/main.c \
	cli/support/colour_interpretation.c cli/support/colour_interpretation.h \
	cli/support/errors.c cli/support/errors.h \
	cli/support/files.c cli/support/files.h \
	cli/support/interrupts.c cli/support/interrupts.h \
	cli/support/metadata_items.c cli/support/metadata_items.h \
	cli/support/libtiff.c cli/support/libtiff.h \
	cli/support/progress.c cli/support/progress.h \
	cli/support/raster.h \
	cli/support/text.c cli/support/text.h \
	cli/support/window_iterator.c cli/support/window_iterator.h \
	cli/tiff/blocks.c cli/tiff/blocks.h \
	cli/tiff/colours.c cli/tiff/colours.h \
	cli/tiff/file.c cli/tiff/file.h \
	cli/tiff/gdal_metadata.c cli/tiff/gdal_metadata.h \
	cli/tiff/layout.c cli/tiff/layout.h \
	cli/tiff/pixels.c cli/tiff/pixels.h \
	cli/tiff/reader.c cli/tiff/reader.h \
	cli/tiff/samples.c cli/tiff/samples.h \
	cli/tiff/tags.c cli/tiff/tags.h \
	cli/tiff/writer.c cli/tiff/writer.h
