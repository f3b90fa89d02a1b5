name: check

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner || 'ubuntu-latest' }}
    container:
      image: ${{ matrix.image }}
      # The test under TSan turns address randomisation off, which Docker's default profile forbids.
      options: --init --security-opt seccomp=unconfined
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - {name: Debian 12, image: "debian:12", stages: ""}
          - {name: Debian 13, image: "debian:13", stages: build unit hosts}
          - {name: Release 1.0's promises, image: "debian:12", stages: released}
          - {name: Debian 13 on ARM, image: "debian:13", stages: build unit hosts, runner: ubuntu-24.04-arm}
          - {name: conda, image: "debian:12", stages: conda, micromamba: true}
          - {name: Windows under Wine, image: "debian:12", stages: windows, micromamba: true}
          - {name: Compiled for macOS, image: "debian:12", stages: macos, micromamba: true}
          - {name: Web, image: "debian:12", stages: web, micromamba: true}
    steps:
      - name: Install git, without which the checkout has no history
        run: apt-get update && apt-get install --yes --no-install-recommends git ca-certificates
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - name: Trust the checkout, which another user owns
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - if: matrix.micromamba
        uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: .ci/run ${{ matrix.stages }}

  native:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - {name: Windows with MSYS2, runner: windows-latest, shell: "msys2 {0}", magick: without}
          - {name: macOS with Homebrew, runner: macos-latest, shell: bash, magick: with}
    defaults:
      run:
        shell: ${{ matrix.shell }}
    env:
      MAGICK_CHOICE: ${{ matrix.magick }}
    steps:
      - name: Keep line ends as they are
        shell: bash
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - if: runner.os == 'Windows'
        uses: msys2/setup-msys2@v2
        with:
          msystem: UCRT64
          install: diffutils make
          pacboy: >-
            autotools:p cc:p pkgconf:p cmocka:p expat:p gdal:p json-c:p libgeotiff:p
            libjpeg-turbo:p libpng:p libtiff:p proj:p xxhash:p zstd:p
      - if: runner.os == 'macOS'
        run: >-
          brew install autoconf automake libtool pkgconf cmocka gdal imagemagick jpeg-turbo json-c
          libgeotiff libpng libtiff proj xxhash zstd
      - name: Build
        run: |
          autoreconf --install
          mkdir build && cd build
          ../configure --prefix="$HOME/hic" --disable-static --with-gdal-driver --with-cli \
            "--$MAGICK_CHOICE-magick-coder"
          make -j4
      - name: Unit tests and golden files
        run: make -C build -j4 check VERBOSE=1
      - name: Install, and use the install as it advises
        run: |
          make -C build install >install.log
          eval "$(grep '^export ' install.log)"
          # GDAL for Windows divides this list at semicolons.
          [ "$RUNNER_OS" != Windows ] || export GDAL_DRIVER_PATH="$HOME/hic/lib/gdalplugins"
          mkdir used && cd used
          ../tests/release/use-installed ../samples "--$MAGICK_CHOICE-magick"
