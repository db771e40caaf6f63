# `.ci/run` on Linux, the tests on macOS and Windows, and wheels for all three.
# docs/platforms.md says which of this has been run.
name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  linux:
    runs-on: ubuntu-24.04
    # Other versions of clang-format and clang-tidy than this release's would judge differently.
    container: debian:12
    timeout-minutes: 90
    steps:
      - name: Install git, without which the checkout would be no repository
        run: |
          apt-get update
          apt-get install -y --no-install-recommends ca-certificates git
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v4
      - run: .ci/run

  macos:
    strategy:
      fail-fast: false
      matrix:
        include:
          - runner: macos-15-intel
            tests: .
          # The other tests work out their expected answers in a long double, which is only a double here.
          - runner: macos-15
            tests: ^(graph|io|output|host|command|interface|generate|floor_rises|docs_.*)$
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - name: Build
        run: |
          cmake --preset release -G Ninja -DPAIRUP_BUILD_MPI=OFF
          cmake --build --preset release
      - name: Test
        env:
          TESTS: ${{ matrix.tests }}
        run: |
          ctest --preset release --parallel 3 --tests-regex "$TESTS"
          build/release/pairup stress --seconds 120

  windows:
    runs-on: windows-2025
    timeout-minutes: 90
    defaults:
      run:
        shell: msys2 {0}
    steps:
      - uses: actions/checkout@v4
      - uses: msys2/setup-msys2@v2
        with:
          msystem: UCRT64
          install: diffutils git
          pacboy: cmake:p gcc:p ninja:p
      - name: Build
        run: |
          cmake --preset release -G Ninja -DPAIRUP_BUILD_MPI=OFF
          cmake --build --preset release
      - name: Test
        run: PATH=$PWD/build/release:$PATH ctest --preset release --parallel 4

  wheels:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 180
    steps:
      - uses: actions/checkout@v4
      - id: msys2
        if: runner.os == 'Windows'
        uses: msys2/setup-msys2@v2
        with:
          msystem: UCRT64
          pacboy: gcc:p
      - name: Put MinGW-w64 on the path
        if: runner.os == 'Windows'
        env:
          MSYS2: ${{ steps.msys2.outputs.msys2-location }}
        shell: pwsh
        run: Add-Content $env:GITHUB_PATH "$env:MSYS2\ucrt64\bin"
      # Its settings are in pyproject.toml.
      - uses: pypa/cibuildwheel@v3.2.1
      - uses: actions/upload-artifact@v4
        with:
          name: wheels-${{ matrix.runner }}
          path: wheelhouse/*.whl
