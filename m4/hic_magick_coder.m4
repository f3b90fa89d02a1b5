# HIC_MAGICK_SETTING(NAME): a value from the list that ImageMagick prints about itself.
AC_DEFUN([HIC_MAGICK_SETTING],
  [$("$MAGICK" -list configure 2>/dev/null | sed -n 's/^$1  *//p' | sed 1q)])

# Decides whether the ImageMagick coder is built, and where it is installed.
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
    [install ImageMagick 6's magic.xml in DIR @<:@ImageMagick's own folder, or DATADIR/hic
     under another --prefix@:>@])])
AC_ARG_VAR([MAGICK], [ImageMagick's magick or convert command])

HIC_PLUGIN_NEEDS_SHARED([with_magick_coder])
have_magick_coder=no
AS_IF([test "$with_magick_coder" != no], [
  PKG_CHECK_MODULES([MAGICKCORE], [MagickCore >= 6.9], [have_magick_coder=yes], [:])
  AC_PATH_PROGS([MAGICK], [magick convert], [false])
  MAGICK_SYSTEM_CODER_DIR=HIC_MAGICK_SETTING([CODER_PATH])
  MAGICK_SYSTEM_CONFIG_DIR=HIC_MAGICK_SETTING([SHARE_PATH])
  AS_IF([test -z "$MAGICK_SYSTEM_CODER_DIR$with_magick_coder_dir"], [have_magick_coder=no])
  AS_CASE([$have_magick_coder,$with_magick_coder],
    [no,check], [AC_MSG_WARN([ImageMagick or its headers are missing: leaving out its coder])],
    [no,*], [AC_MSG_ERROR([the ImageMagick coder needs ImageMagick 6.9 or 7 and its headers])])
])

magick_version=none
AS_IF([test "$have_magick_coder" = yes], [
  AS_IF([$PKG_CONFIG --atleast-version=7 MagickCore], [magick_version=7], [magick_version=6])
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
AM_CONDITIONAL([HAVE_MAGICK_6], [test "$magick_version" = 6])
])
