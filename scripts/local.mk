EXTRA_DIST += scripts

if BUILD_CLI
bin_SCRIPTS = hic-dask
dist_man_MANS += scripts/hic-dask.1
endif
CLEANFILES += hic-dask

# A copy stands beside the hic command, where hic-env finds it.
hic-dask: scripts/hic-dask
	$(AM_V_GEN)cp $(srcdir)/scripts/hic-dask $@

EXTRA_DIST += .github CONTRIBUTING.md NEWS.md SECURITY.md

# For editors and clangd. Bear notes each call of the compiler, so everything is compiled again.
# The driver's usual build is one unit, which would hide its files.
.PHONY: compile_commands.json
compile_commands.json:
	@command -v bear >/dev/null || { echo "$@ needs the program bear" >&2; exit 1; }
	$(MAKE) $(AM_MAKEFLAGS) mostlyclean
	bear --output $@ -- $(MAKE) $(AM_MAKEFLAGS) all $(check_PROGRAMS) \
	    $$(test $(have_gdal_driver) = no || echo gdal-driver-separate)
DISTCLEANFILES = compile_commands.json
