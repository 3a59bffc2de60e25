# The platforms that .ci/run cannot reach.
name: platforms

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: erlef/setup-beam@v1
        with: { otp-version: "28", elixir-version: "1.19", rebar3-version: "3" }
      - run: rustup target add {x86_64,aarch64}-{unknown-linux-{gnu,musl},apple-darwin}
      - run: make package
      - uses: actions/upload-artifact@v7
        with: { name: libraries, path: _build/package/libraries }

  packaged-library:
    needs: package
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: macos-15, platform: aarch64-apple-darwin }
          - { os: macos-15-intel, platform: x86_64-apple-darwin }
          - { os: ubuntu-24.04-arm, platform: aarch64-unknown-linux-gnu }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - uses: erlef/setup-beam@v1
        with: { otp-version: "28" }
      - uses: actions/download-artifact@v8
        with: { name: libraries, path: libraries }
      - run: make test-conformance RAND_NIF_PREBUILT=libraries/${{ matrix.platform }}.so

  mac-from-source:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - uses: erlef/setup-beam@v1
        with: { otp-version: "28", rebar3-version: "3" }
      - run: rebar3 compile
      - run: make test-conformance

  windows-from-source:
    runs-on: windows-2025
    steps:
      - uses: actions/checkout@v7
      - uses: erlef/setup-beam@v1
        with: { otp-version: "28", rebar3-version: "3" }
      - run: rebar3 compile
      - run: make test-conformance
        shell: bash
