# The files of samples.
