# shellcheck shell=bash
# What the scripts that build share. They source it from the top of the tree.

readonly WITHOUT_HOSTS=(--without-gdal-driver --without-magick-coder --without-cli)

step() {
    printf '\n== %s (at %d s)\n' "$1" "$SECONDS"
}

# build_in FOLDER [CONFIGURE OPTION]...
build_in() {
    local folder=$1
    shift
    mkdir -p "$folder"
    # Libtool runs for every file, and takes half the time in Debian's sh that it takes in bash.
    (cd "$folder" && CONFIG_SHELL=/bin/sh ../configure "$@" >configure.out)
    sed -n '/^HIC .* will build/,$p' "$folder/configure.out"
    # Objects do not depend on the flags that made them.
    if [[ ! -f $folder/configure.options || $(<"$folder/configure.options") != "$*" ]]; then
        make_in "$folder" clean >/dev/null
        echo "$*" >"$folder/configure.options"
    fi
    make_in "$folder"
}

build_every_part() {
    scripts/install-packages build
    generate_configure
    build_in build --disable-static --with-gdal-driver --with-magick-coder --with-cli
}

# update_build FUNCTION: a build that is there keeps its own options. Else the function makes one.
update_build() {
    if [[ -f build/Makefile ]]; then make_in build; else "$1"; fi
}

# One build serves the unit tests and the fuzzers. Tracing comparisons would slow both severalfold.
build_sanitized() {
    local flags=(-g1 -O1 -fno-omit-frame-pointer "-fsanitize=address,undefined,fuzzer-no-link"
        -fno-sanitize-coverage=trace-cmp -fno-sanitize-recover=all)
    build_in build-asan --disable-shared "${WITHOUT_HOSTS[@]}" \
        CC=clang CFLAGS="${flags[*]}"
}

# make_in FOLDER [TARGET]...
make_in() {
    make --silent --no-print-directory --jobs "$(nproc)" LIBTOOLFLAGS=--silent --directory "$@"
}

without_progress_lines() {
    sed '/^\(  CC\|  CXX\|  GEN\|copying selected\)/d'
}

generate_configure() {
    LIBTOOLIZE="libtoolize --quiet" autoreconf --install
}

# block_of_manual PAGE LABEL NUMBER: prints that code block, such as the 2nd labelled "sh conda".
block_of_manual() {
    awk -v opening="\`\`\`$2" -v wanted="$3" '
        /^```/ { is_inside = $0 == opening && ++count == wanted; next }
        is_inside { print; is_found = 1 }
        END { exit !is_found }' "$1"
}
