# HIC_MAGICK_SETTING(NAME): a value from the list that ImageMagick prints about itself.
AC_DEFUN([HIC_MAGICK_SETTING],
  [$("$MAGICK" -list configure 2>/dev/null | sed -n 's/^$1  *//p' | sed 1q)])

# Decides whether the ImageMagick coder is built, and where it is installed. An ImageMagick
# without modules cannot load one, and gets delegates that run the hic command instead.
AC_DEFUN([HIC_MAGICK_CODER], [
AC_ARG_WITH([magick-coder],
  [AS_HELP_STRING([--without-magick-coder], [leave out the ImageMagick coder])],
  [], [with_magick_coder=check])
AC_ARG_WITH([magick-coder-dir],
  [AS_HELP_STRING([--with-magick-coder-dir=DIR],
    [install the ImageMagick coder in DIR @<:@ImageMagick's own folder, or LIBDIR/hic/coders
     under another --prefix@:>@])])
AC_ARG_WITH([magick-config-dir],
  [AS_HELP_STRING([--with-magick-config-dir=DIR],
    [install ImageMagick 6's magic.xml, or the delegates.xml of a build without modules, in DIR
     @<:@ImageMagick's own folder, or DATADIR/hic under another --prefix@:>@])])
AC_ARG_VAR([MAGICK], [ImageMagick's magick or convert command])

HIC_PLUGIN_NEEDS_SHARED([with_magick_coder])
have_magick_coder=no
magick_config_file=
AS_IF([test "$with_magick_coder" != no], [
  # This machine's ImageMagick says nothing of another's.
  AS_IF([test "$cross_compiling" = yes], [MAGICK=false],
    [AC_PATH_PROGS([MAGICK], [magick convert], [false])])
  magick_coder_found=$("$MAGICK" -version 2>/dev/null |
    sed -n 's/^Version: \(ImageMagick [[0-9.]]*\).*/\1/p')
  MAGICK_SYSTEM_CODER_DIR=HIC_MAGICK_SETTING([CODER_PATH])
  MAGICK_SYSTEM_CONFIG_DIR=HIC_MAGICK_SETTING([SHARE_PATH])
  AS_IF([test -n "$magick_coder_found" && ! "$MAGICK" -version | grep -q '^Features:.* Modules'], [
    magick_config_file=delegates.xml
    magick_coder_found="$magick_coder_found without modules"
    magick_coder_reason="this ImageMagick cannot load modules; with the hic command, a"
    magick_coder_reason="$magick_coder_reason delegates.xml is installed that gives it .hic files"
  ], [
    PKG_CHECK_MODULES([MAGICKCORE], [MagickCore >= 6.9], [have_magick_coder=yes], [:])
    AS_IF([test -z "$MAGICK_SYSTEM_CODER_DIR$with_magick_coder_dir"], [have_magick_coder=no])
    magick_coder_reason="it needs ImageMagick 6.9 or 7 and its headers (libmagickcore-dev)"
    AS_IF([test "$have_magick_coder" = no && test "$with_magick_coder" != check],
      [AC_MSG_ERROR([the ImageMagick coder needs ImageMagick 6.9 or 7 and its headers])])
  ])
])

AS_IF([test "$have_magick_coder" = yes], [
  AS_IF([$PKG_CONFIG --atleast-version=7 MagickCore], [], [magick_config_file=magic.xml])
  # As system headers, ImageMagick's are spared our warnings.
  MAGICKCORE_CFLAGS=$(echo " $MAGICKCORE_CFLAGS" | sed 's/ -I/ -isystem /g; s/ -fopenmp//g')
])
HIC_PLUGIN_FOLDER([magickcoderdir], [$with_magick_coder_dir], [$MAGICK_SYSTEM_CODER_DIR],
  ['${libdir}/hic/coders'])
HIC_PLUGIN_FOLDER([magickconfigdir], [$with_magick_config_dir], [$MAGICK_SYSTEM_CONFIG_DIR],
  ['${datadir}/hic'])

AC_SUBST([have_magick_coder])
AC_SUBST([MAGICK_SYSTEM_CODER_DIR])
AC_SUBST([MAGICK_SYSTEM_CONFIG_DIR])
AM_CONDITIONAL([HAVE_MAGICK_CODER], [test "$have_magick_coder" = yes])
AC_SUBST([magick_config_file])
dnl Whether the hic command is built is decided later.
AC_CONFIG_COMMANDS_PRE([
  AS_IF([test "$magick_config_file,$have_cli" = delegates.xml,no], [magick_config_file=])
  AM_CONDITIONAL([HAVE_MAGICK_CONFIG], [test -n "$magick_config_file"])
])
])
