# Runs the parts of .ci/run side by side, and tests the oldest supported Rust, macOS and Windows.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  CARGO_PROFILE_DEV_DEBUG: 0

jobs:
  parts:
    strategy:
      fail-fast: false
      matrix:
        parts: [rust, lints mpi fuzz, python, r, web, install page examples conformance]
    runs-on: ubuntu-24.04
    # The script installs Debian packages as root. Ubuntu's own Chromium package is only a wrapper around a snap.
    container:
      image: rust:1.95.0-bookworm
      options: --init
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - name: Install what the script expects
        run: |
          apt-get update -qq
          apt-get install -y -qq python3-venv python3-dev
          rustup component add clippy rustfmt
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: Swatinem/rust-cache@v2
        with:
          key: ${{ matrix.parts }}
      - run: .ci/run ${{ matrix.parts }}

  platforms:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, rust: 1.89.0 }
          - { os: macos-15, rust: 1.95.0 }
          - { os: windows-2025, rust: 1.95.0 }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    env:
      RUSTUP_TOOLCHAIN: ${{ matrix.rust }}
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install ${{ matrix.rust }} --profile minimal
      - uses: Swatinem/rust-cache@v2
      - if: runner.os != 'Windows'
        run: cargo test --locked
      # Many tests of the command need a Unix shell, so on Windows those are only compiled.
      - if: runner.os == 'Windows'
        shell: bash
        run: |
          cargo test --locked --no-run
          cargo test --locked --lib
          cargo test --locked --test cli -- pinned:: paper:: released::
