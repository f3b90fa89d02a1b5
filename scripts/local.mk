EXTRA_DIST += scripts

if BUILD_CLI
bin_SCRIPTS = hic-dask
endif
CLEANFILES += hic-dask

# A copy stands beside the hic command, where hic-env finds it.
hic-dask: scripts/hic-dask
	$(AM_V_GEN)cp $(srcdir)/scripts/hic-dask $@
