if BUILD_CLI
bin_PROGRAMS += hic
noinst_LTLIBRARIES += libcli.la
dist_man_MANS += cli/hic.1
dist_bashcompletion_DATA = cli/completion/hic
dist_fishcompletion_DATA = cli/completion/hic.fish
dist_zshcompletion_DATA = cli/completion/_hic
endif

bashcompletiondir = $(datadir)/bash-completion/completions
fishcompletiondir = $(datadir)/fish/vendor_completions.d
zshcompletiondir = $(datadir)/zsh/site-functions

hic_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/cli $(CLI_DEPS_CFLAGS) $(GEOTIFF_CFLAGS)
hic_LDFLAGS = $(STACK_LDFLAGS)
hic_LDADD = libcli.la libhic_console.la libhost_common.la libhic.la $(GEOTIFF_LIBS) \
	$(CLI_DEPS_LIBS) -lm
hic_SOURCES = cli/main.c

# All but main, so that a fuzzer can link it too.
libcli_la_CPPFLAGS = $(hic_CPPFLAGS)
libcli_la_SOURCES = \
	cli/commands/arguments.c \
	cli/commands/batch.c cli/commands/batch.h \
	cli/commands/command.h \
	cli/commands/completion.c \
	cli/commands/decode.c \
	cli/commands/each_operand.c \
	cli/commands/edit.c \
	cli/commands/encode.c \
	cli/commands/file_summary.h \
	cli/commands/help.c \
	cli/commands/hic_files.c cli/commands/hic_files.h \
	cli/commands/info.c \
	cli/commands/info_json.c \
	cli/commands/info_text.c \
	cli/commands/join.c \
	cli/commands/join_inputs.c cli/commands/join_inputs.h \
	cli/commands/object_mask.c cli/commands/object_mask.h \
	cli/commands/verify.c \
	cli/files/folder_search.c cli/files/folder_search.h \
	cli/files/input.c cli/files/input.h \
	cli/files/output.c cli/files/output.h \
	cli/files/paths.c cli/files/paths.h \
	cli/files/row_spool.c cli/files/row_spool.h \
	cli/files/scratch.c cli/files/scratch.h \
	cli/formats/jpeg_source.c \
	cli/formats/picture.c cli/formats/picture.h \
	cli/formats/png_colours.c cli/formats/png_colours.h \
	cli/formats/png_errors.h \
	cli/formats/png_metadata.c cli/formats/png_metadata.h \
	cli/formats/png_source.c \
	cli/formats/png_writer.c cli/formats/png_writer.h \
	cli/formats/source.h \
	cli/formats/tiff_source.c \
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
	cli/jpeg_data/jpeg_data.c cli/jpeg_data/jpeg_data.h \
	cli/sidecars/arcinfo_projection.c cli/sidecars/arcinfo_projection.h \
	cli/sidecars/aux_xml.c cli/sidecars/aux_xml.h \
	cli/sidecars/mapinfo_table.c cli/sidecars/mapinfo_table.h \
	cli/sidecars/sidecars.c cli/sidecars/sidecars.h \
	cli/sidecars/world_file.c cli/sidecars/world_file.h \
	cli/support/colour_interpretation.c cli/support/colour_interpretation.h \
	cli/support/errors.c cli/support/errors.h \
	cli/support/interrupts.c cli/support/interrupts.h \
	cli/support/libtiff.c cli/support/libtiff.h \
	cli/support/metadata_items.c cli/support/metadata_items.h \
	cli/support/progress.c cli/support/progress.h \
	cli/support/raster.h \
	cli/support/text.c cli/support/text.h \
	cli/support/window_iterator.c cli/support/window_iterator.h \
	cli/support/xml.c cli/support/xml.h \
	cli/tiff/blocks.c cli/tiff/blocks.h \
	cli/tiff/colours.c cli/tiff/colours.h \
	cli/tiff/file.c cli/tiff/file.h \
	cli/tiff/gdal_metadata.c cli/tiff/gdal_metadata.h \
	cli/tiff/layout.c cli/tiff/layout.h \
	cli/tiff/min_is_white.c cli/tiff/min_is_white.h \
	cli/tiff/pixels.c cli/tiff/pixels.h \
	cli/tiff/profiles.c cli/tiff/profiles.h \
	cli/tiff/reader.c cli/tiff/reader.h \
	cli/tiff/samples.c cli/tiff/samples.h \
	cli/tiff/tags.c cli/tiff/tags.h \
	cli/tiff/writer.c cli/tiff/writer.h
