# The files of bench.
