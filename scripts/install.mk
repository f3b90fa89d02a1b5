# What installing and uninstalling do beyond copying files.

# Libtool links the folders of the install into the library and the plugins, and refuses to install
# them anywhere else. So a new configuration links them again.
$(lib_LTLIBRARIES): Makefile

# Installing relinks a plugin against the installed library, and the advice is to come last.
# The targets are named through variables, or Automake would take these for overrides.
install_plugins = install-gdalpluginLTLIBRARIES install-magickcoderLTLIBRARIES
install_data = install-data-am
$(install_plugins): install-libLTLIBRARIES
$(install_data): install-exec-am

# The loader finds a library in the system's folders only through its cache. Any other folder is
# written into the programs and plugins.
refresh_library_cache = case ':$(SYSTEM_LIBRARY_PATH):' in *':$(DESTDIR)$(libdir):'*) \
	$(LDCONFIG) || echo "Run ldconfig as root, to bring the loader's cache up to date." ;; esac

install-exec-hook:
	@$(refresh_library_cache)

# Each setting is a variable, our folder, and the folders that are searched while it is not set.
settings = \
	PATH '$(bindir)' "$$PATH" \
	PKG_CONFIG_PATH '$(pkgconfigdir)' '$(SYSTEM_PKG_CONFIG_PATH)'
if NEEDS_LIBRARY_PATH
settings += LD_LIBRARY_PATH '$(libdir)' "$(SYSTEM_LIBRARY_PATH)$(conda_libdir)"
endif

# Conda's compilers write its folder into programs, and on the path it would break the system's.
conda_libdir = $$(test ! -d '$(prefix)/conda-meta' || echo ':$(libdir)')

install-data-hook:
	@test -n '$(DESTDIR)' || $(SHELL) $(srcdir)/scripts/print-settings $(settings)

# Deepest first. The hosts' folders and those of the prefix are not ours to remove.
own_folders = $(hicincludedir) $(pkglibdir)/coders $(pkglibdir) $(pkgdatadir)

uninstall-hook:
	@for folder in $(own_folders); do rmdir "$(DESTDIR)$$folder" 2>/dev/null || :; done
	@$(refresh_library_cache)
