# HIC_PLUGIN_FOLDER(VARIABLE, CHOSEN, HOSTS_OWN, UNDER_PREFIX)
# Sets VARIABLE to the folder that the user chose, if any. Otherwise the default prefix means the
# folder that the host searches, and any other prefix confines the install to itself.
AC_DEFUN([HIC_PLUGIN_FOLDER], [
AS_CASE([$prefix:$3],
  [NONE:/* | "$ac_default_prefix":/* | "$prefix:$prefix"/*], [$1=$3],
  [$1=$4])
AS_CASE([$2],
  [""], [],
  [[[/\$]]*], [$1=$2],
  [AC_MSG_ERROR([expected an absolute folder for $1, not '$2'])])
AC_SUBST([$1])
])

# HIC_PLUGIN_NEEDS_SHARED(WITH_VARIABLE): without shared libraries there are no plugins.
AC_DEFUN([HIC_PLUGIN_NEEDS_SHARED], [
AS_CASE([$enable_shared,$$1],
  [no,check], [$1=no],
  [no,yes], [AC_MSG_ERROR([a plugin cannot be built with --disable-shared])])
])

# A conda environment that is the prefix supplies the libraries, also to the system's compiler and
# pkg-config. Otherwise a plugin for the system's GDAL would land in the folder of conda's.
AC_DEFUN([HIC_CONDA_PREFIX], [
AS_IF([test -d "$prefix/conda-meta"], [
  is_conda_prefix=yes
  export PKG_CONFIG_PATH="$prefix/lib/pkgconfig:$prefix/share/pkgconfig${PKG_CONFIG_PATH:+:}$PKG_CONFIG_PATH"
  AS_CASE([$LDFLAGS], [*"-rpath,$prefix/lib"*], [], [LDFLAGS="$LDFLAGS -Wl,-rpath,$prefix/lib"])])
])

# Where the system looks for libraries and for pkg-config's files, each as a colon-separated list,
# and the variable that names more folders of libraries.
AC_DEFUN([HIC_SYSTEM_PATHS], [
AC_REQUIRE([LT_INIT])
AC_SUBST([SYSTEM_LIBRARY_PATH], [$(echo $sys_lib_dlsearch_path_spec | tr ' ' :)])
AC_SUBST([SYSTEM_PKG_CONFIG_PATH], [$($PKG_CONFIG --variable=pc_path pkg-config)])
AC_SUBST([LIBRARY_PATH_VARIABLE], [${shlibpath_var:-LD_LIBRARY_PATH}])

# macOS writes a library's folder into each program, and Windows keeps DLLs beside the programs.
AM_CONDITIONAL([NEEDS_LIBRARY_PATH], [test "$LIBRARY_PATH_VARIABLE" = LD_LIBRARY_PATH])

# On other systems a bare ldconfig makes the loader forget its folders.
AS_CASE([$host_os], [linux-gnu*], [AC_PATH_PROG([LDCONFIG], [ldconfig], [:], [$PATH:/sbin])],
  [LDCONFIG=:])
])
