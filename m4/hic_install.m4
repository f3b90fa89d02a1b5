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

# Where the system looks for libraries and for pkg-config's files, each as a colon-separated list.
AC_DEFUN([HIC_SYSTEM_PATHS], [
AC_REQUIRE([LT_INIT])
AC_SUBST([SYSTEM_LIBRARY_PATH], [$(echo $sys_lib_dlsearch_path_spec | tr ' ' :)])
AC_SUBST([SYSTEM_PKG_CONFIG_PATH], [$($PKG_CONFIG --variable=pc_path pkg-config)])

# On other systems a bare ldconfig makes the loader forget its folders.
AS_CASE([$host_os], [linux-gnu*], [AC_PATH_PROG([LDCONFIG], [ldconfig], [:], [$PATH:/sbin])],
  [LDCONFIG=:])
])
