# shellcheck shell=bash
# Lets a script read its arguments, and ends it when it starts its work.
#
# Bash reads this first, through BASH_ENV. The PATH holds only the few programs that reading
# arguments needs, so any other one comes here. The script has a process group of its own.
command_not_found_handle() {
    kill -KILL 0
}

# Every tool seems to be installed.
command() {
    [[ $1 == -v ]] || builtin command "$@"
}
