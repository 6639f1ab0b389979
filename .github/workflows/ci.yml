# Runs .ci/run, which holds all the checks, so that they are the same here as on a developer's machine.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    # The script installs Debian packages as root. Ubuntu's own Chromium package is only a wrapper around a snap.
    container:
      image: rust:1-bookworm
      options: --init
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Install what the script expects
        run: |
          apt-get update -qq
          apt-get install -y -qq python3-venv python3-dev
          rustup component add clippy rustfmt
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
