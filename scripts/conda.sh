# shellcheck shell=bash
# Environments of conda-forge's packages. They are kept in the folder that HIC_CONDA_ENVS names,
# by default build-conda.

environments=$(realpath --canonicalize-missing "${HIC_CONDA_ENVS:-build-conda}")

require_micromamba() {
    command -v micromamba >/dev/null && return
    cat >&2 <<END
$0: the program micromamba is not on the PATH.
This stage takes tools from conda-forge with it, and cannot install it: Debian 12 has no such
package. It is a single file that needs no root; see "Micromamba Installation" in Mamba's manual.
Plain scripts/check and scripts/quickstart do not need it.
END
    exit 1
}

# make_environment NAME [--platform=PLATFORM] PACKAGE...
make_environment() {
    local prefix=$environments/$1 action=create
    shift
    [[ -f $prefix/hic-packages && $(<"$prefix/hic-packages") == "$*" ]] && return
    require_micromamba
    [[ -d $prefix/conda-meta ]] && action=install
    micromamba "$action" --yes --quiet --prefix "$prefix" --override-channels \
        --channel conda-forge "$@" >/dev/null
    echo "$*" >"$prefix/hic-packages"
}

# inside NAME COMMAND...
inside() {
    micromamba run --prefix "$environments/$1" "${@:2}"
}
