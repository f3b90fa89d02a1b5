# What several hosts need and no other program would. It is linked into each, and never installed.
noinst_LTLIBRARIES += libhost_common.la
libhost_common_la_CFLAGS = $(AM_CFLAGS) -fvisibility=hidden
libhost_common_la_LIBADD = libhic_platform.la -lm
libhost_common_la_SOURCES = \
	host_common/byte_buffer.c host_common/byte_buffer.h \
	host_common/folder_listing.c host_common/folder_listing.h \
	host_common/metadata.c host_common/metadata.h \
	host_common/option_spelling.c host_common/option_spelling.h \
	host_common/profiles.c host_common/profiles.h \
	host_common/profiles/exif.c host_common/profiles/exif.h \
	host_common/profiles/exif_tags.c host_common/profiles/exif_tags.h \
	host_common/profiles/iptc.c host_common/profiles/iptc.h \
	host_common/profiles/tiff_fields.c host_common/profiles/tiff_fields.h \
	host_common/sidecars.c host_common/sidecars.h \
	host_common/styles.c host_common/styles.h \
	host_common/utf8.c host_common/utf8.h \
	host_common/wkt.c host_common/wkt.h \
	host_common/world_files.c host_common/world_files.h
