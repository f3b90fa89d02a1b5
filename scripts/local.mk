EXTRA_DIST += scripts

if BUILD_CLI
bin_SCRIPTS = hic-dask
dist_man_MANS += scripts/hic-dask.1
endif
CLEANFILES += hic-dask

# A copy stands beside the hic command, where hic-env finds it.
hic-dask: scripts/hic-dask
	$(AM_V_GEN)cp $(srcdir)/scripts/hic-dask $@
