# shellcheck shell=bash
# What the scripts that run inside scripts/check-release's roots share.

if [[ ! -e /.hic-fresh-root ]]; then
    echo "$0 changes the system, so it runs only in the roots of scripts/check-release" >&2
    exit 2
fi

apt_get() {
    DEBIAN_FRONTEND=noninteractive apt-get -qq --no-install-recommends "$@" >/dev/null
}

# Runs a command in an empty folder, with no setting that could lead it to a plugin.
unaided() {
    env --ignore-environment --chdir="$(mktemp -d)" PATH=/usr/local/bin:/usr/bin HOME="$HOME" "$@"
}

hosts_know_no_hic() {
    local formats
    formats=$(gdalinfo --formats && convert -list format)
    ! grep -w HIC <<<"$formats"
}
