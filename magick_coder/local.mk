# ImageMagick loads a coder through its .la file, so that file is installed too.
if HAVE_MAGICK_CODER
magickcoder_LTLIBRARIES = magick_coder/hic.la
settings += MAGICK_CODER_MODULE_PATH '$(magickcoderdir)' '$(MAGICK_SYSTEM_CODER_DIR)'
endif

magick_coder_hic_la_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir) -I$(srcdir)/magick_coder $(MAGICKCORE_CFLAGS)
magick_coder_hic_la_CFLAGS = $(AM_CFLAGS) -fvisibility=hidden
magick_coder_hic_la_LDFLAGS = -module $(PLUGIN_LDFLAGS)
magick_coder_hic_la_LIBADD = libhost_common.la libhic.la $(MAGICKCORE_LIBS) -lm
magick_coder_hic_la_SOURCES = \
	magick_coder/hic.c \
	magick_coder/georeferencing/georeferencing.c magick_coder/georeferencing/georeferencing.h \
	magick_coder/georeferencing/movement.c magick_coder/georeferencing/movement.h \
	magick_coder/georeferencing/snapshot.c magick_coder/georeferencing/snapshot.h \
	magick_coder/jpeg/jpeg_data.c magick_coder/jpeg/jpeg_data.h \
	magick_coder/metadata/attributes.c magick_coder/metadata/attributes.h \
	magick_coder/metadata/copied_metadata.c magick_coder/metadata/copied_metadata.h \
	magick_coder/metadata/foreign_source.c magick_coder/metadata/foreign_source.h \
	magick_coder/metadata/originals.c magick_coder/metadata/originals.h \
	magick_coder/metadata/profiles.c magick_coder/metadata/profiles.h \
	magick_coder/metadata/sidecars.c magick_coder/metadata/sidecars.h \
	magick_coder/read/input.c magick_coder/read/input.h \
	magick_coder/read/read.c magick_coder/read/read.h \
	magick_coder/read/rendering.c magick_coder/read/rendering.h \
	magick_coder/read/sample_converter.c magick_coder/read/sample_converter.h \
	magick_coder/read/view.c magick_coder/read/view.h \
	magick_coder/support/context.c magick_coder/support/context.h \
	magick_coder/support/defines.c magick_coder/support/defines.h \
	magick_coder/support/magick_versions.h \
	magick_coder/support/pixel_row.c magick_coder/support/pixel_row.h \
	magick_coder/write/band_layout.c magick_coder/write/band_layout.h \
	magick_coder/write/colormap.c magick_coder/write/colormap.h \
	magick_coder/write/object_mask.c magick_coder/write/object_mask.h \
	magick_coder/write/output.c magick_coder/write/output.h \
	magick_coder/write/write.c magick_coder/write/write.h

# Version 6 learns a format's signature from a magic.xml; version 7 has no way to. A build without
# modules gets a delegates.xml. Neither name is ours alone, so a file of that name with other
# content is neither replaced nor removed.
EXTRA_DIST += magick_coder/delegates.xml magick_coder/magic.xml
installed_magick_config = $(DESTDIR)$(magickconfigdir)/$(magick_config_file)
# The delegates name the installed command, unless its folder would need quoting.
print_magick_config = \
	case '$(bindir)' in *[!A-Za-z0-9_./+-]*) folder= ;; *) folder='$(bindir)/' ;; esac; \
	sed "s|command=\"hic |command=\"$${folder}hic |" '$(srcdir)/magick_coder/$(magick_config_file)'

if HAVE_MAGICK_CONFIG
settings += MAGICK_CONFIGURE_PATH '$(magickconfigdir)' '$(MAGICK_SYSTEM_CONFIG_DIR)'

install-data-local:
	$(MKDIR_P) '$(DESTDIR)$(magickconfigdir)'
	@if test ! -e '$(installed_magick_config)'; then \
	  echo " writing '$(installed_magick_config)'"; \
	  { $(print_magick_config); } >'$(installed_magick_config)' && \
	  chmod 644 '$(installed_magick_config)'; \
	elif ! grep -qi '="hic"' '$(installed_magick_config)'; then \
	  echo "$(installed_magick_config) is left as it is."; \
	  echo "For ImageMagick to know HIC files, add this to it:"; \
	  { $(print_magick_config); } | grep -i '="hic"'; \
	fi

uninstall-local:
	if { $(print_magick_config); } | cmp -s - '$(installed_magick_config)'; then \
	  rm -f '$(installed_magick_config)'; \
	fi
endif
