# The files of cli.
