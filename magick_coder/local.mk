# ImageMagick loads a coder through its .la file, so that file is installed too.
if HAVE_MAGICK_CODER
magickcoder_LTLIBRARIES = magick_coder/hic.la
settings += MAGICK_CODER_MODULE_PATH '$(magickcoderdir)' '$(MAGICK_SYSTEM_CODER_DIR)'
endif

magick_coder_hic_la_CPPFLAGS = $(AM_CPPFLAGS) $(MAGICKCORE_CFLAGS)
magick_coder_hic_la_CFLAGS = $(AM_CFLAGS) -fvisibility=hidden
magick_coder_hic_la_LDFLAGS = -module -avoid-version -shared
magick_coder_hic_la_LIBADD = libhic.la $(MAGICKCORE_LIBS) -lm
magick_coder_hic_la_SOURCES = \
	magick_coder/attributes.c magick_coder/attributes.h \
	magick_coder/census.c magick_coder/census.h \
	magick_coder/coder.h \
	magick_coder/colormap.c magick_coder/colormap.h \
	magick_coder/defines.c magick_coder/defines.h \
	magick_coder/heritage.c magick_coder/heritage.h \
	magick_coder/hic.c \
	magick_coder/host.h \
	magick_coder/input.c magick_coder/input.h \
	magick_coder/job.c magick_coder/job.h \
	magick_coder/landmarks.c magick_coder/landmarks.h \
	magick_coder/layout.c magick_coder/layout.h \
	magick_coder/object_mask.c magick_coder/object_mask.h \
	magick_coder/origin.c magick_coder/origin.h \
	magick_coder/output.c magick_coder/output.h \
	magick_coder/painter.c magick_coder/painter.h \
	magick_coder/read.c \
	magick_coder/rendering.c magick_coder/rendering.h \
	magick_coder/row.c magick_coder/row.h \
	magick_coder/sidecars.c magick_coder/sidecars.h \
	magick_coder/view.c magick_coder/view.h \
	magick_coder/write.c

# Version 6 learns a format's signature from a magic.xml; version 7 has no way to. The name is not
# ours alone, so a file of that name with other content is neither replaced nor removed.
EXTRA_DIST += magick_coder/magic.xml
our_magic = $(srcdir)/magick_coder/magic.xml
installed_magic = $(DESTDIR)$(magickconfigdir)/magic.xml

if HAVE_MAGICK_6
settings += MAGICK_CONFIGURE_PATH '$(magickconfigdir)' '$(MAGICK_SYSTEM_CONFIG_DIR)'

install-data-local:
	$(MKDIR_P) '$(DESTDIR)$(magickconfigdir)'
	@if test ! -e '$(installed_magic)'; then \
	  echo " $(INSTALL_DATA) $(our_magic) '$(installed_magic)'"; \
	  $(INSTALL_DATA) $(our_magic) '$(installed_magic)'; \
	elif ! grep -q 'name="HIC"' '$(installed_magic)'; then \
	  echo "$(installed_magic) is left as it is."; \
	  echo "For ImageMagick to know a HIC file under any name, add this line to it:"; \
	  grep 'name="HIC"' $(our_magic); \
	fi

uninstall-local:
	if cmp -s $(our_magic) '$(installed_magic)'; then rm -f '$(installed_magic)'; fi
endif
