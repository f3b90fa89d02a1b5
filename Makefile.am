# One make for the whole tree. Each folder lists its own files in its local.mk.
ACLOCAL_AMFLAGS = -I m4

WARNINGS = -Wall -Wextra -Wshadow $(WERROR)
AM_CPPFLAGS = -I$(srcdir)/libhic/include -D_POSIX_C_SOURCE=200809L -D_FILE_OFFSET_BITS=64
AM_CFLAGS = -std=c11 $(WARNINGS) -Wmissing-prototypes -Wvla
AM_CXXFLAGS = $(WARNINGS)
# Libtool's page of advice after each library would bury that of "make install".
AM_LIBTOOLFLAGS = $(AM_V_lt)

bin_PROGRAMS =
noinst_LTLIBRARIES =
check_PROGRAMS =
check_LTLIBRARIES =
dist_man_MANS =
unit_tests =
TESTS =
CLEANFILES =
EXTRA_DIST = LICENSE README.md conda debian docs tests/reference tests/release \
	.ci .clang-format .clang-tidy .flake8 mypy.ini pytest.ini

include scripts/install.mk
include libhic/local.mk
include host_common/local.mk
include gdal_driver/local.mk
include magick_coder/local.mk
include cli/local.mk
include tests/local.mk
include samples/local.mk
include bench/local.mk
include web/local.mk
include scripts/local.mk

# A part that this build has must not go missing from the tarball's.
AM_DISTCHECK_CONFIGURE_FLAGS = --with-gdal-driver=$(have_gdal_driver) \
	--with-magick-coder=$(have_magick_coder) --with-cli=$(have_cli)

# Whole folders are distributed, with whatever Python has left in them.
dist-hook:
	find $(distdir) -name __pycache__ -prune -exec rm -rf {} +
