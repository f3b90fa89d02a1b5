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
    runs-on: ubuntu-latest
    container:
      image: ${{ matrix.image }}
      # The test under TSan turns address randomisation off, which Docker's default profile forbids.
      options: --init --security-opt seccomp=unconfined
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - {name: Debian 12, image: "debian:12", stages: ""}
          - {name: Debian 13, image: "debian:13", stages: build unit hosts}
          - {name: Release 1.0's promises, image: "debian:12", stages: released}
    steps:
      - name: Install git, without which the checkout has no history
        run: apt-get update && apt-get install --yes --no-install-recommends git ca-certificates
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - name: Trust the checkout, which another user owns
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run ${{ matrix.stages }}
