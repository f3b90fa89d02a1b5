# The files of magick_coder.
