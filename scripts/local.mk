# The files of scripts.
