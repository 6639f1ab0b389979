# Builds the command and the Python wheel for each platform, and the page and the npm package, and attaches them to a draft release.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: 1.95.0

jobs:
  linux:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target wasm32-unknown-unknown
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq clang llvm
      - run: .ci/release packed "$GITHUB_REF_NAME"
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.os }}
          path: packed

  macos-and-windows:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: macos-15, target: aarch64-apple-darwin }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Check the tag, and collect the licences
        run: |
          .ci/check-versions "$GITHUB_REF_NAME"
          python .ci/licenses.py Cargo.toml "$TARGET" >THIRD-PARTY-LICENSES
          cp LICENSE python/infomap_rs
          python .ci/licenses.py python/Cargo.toml "$TARGET" >python/infomap_rs/THIRD-PARTY-LICENSES
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          args: --release --manifest-path python/Cargo.toml --out dist
      - name: Build the command
        run: |
          rustup target add "$TARGET"
          cargo install --locked --path . --target "$TARGET" --target-dir "$RUNNER_TEMP/target" --root "$RUNNER_TEMP/built"
      - name: Try both
        run: |
          "$RUNNER_TEMP/built/bin/infomap" --input-format sparse examples/fig3c.net - | grep 'codelength 2.01141 bits'
          python -m pip install --no-index --find-links dist infomap-rs
          python -c "import infomap_rs; assert infomap_rs.run('examples/fig3a.net').num_top_modules == 2"
      - name: Pack the command
        run: |
          name=infomap-$GITHUB_REF_NAME-$TARGET
          mkdir "$name" packed
          cp "$RUNNER_TEMP"/built/bin/infomap* README.md LICENSE THIRD-PARTY-LICENSES "$name"
          cp dist/*.whl packed
          tar -czf "packed/$name.tar.gz" "$name"
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: packed

  release:
    needs: [linux, macos-and-windows]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: packed
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" packed/* --draft --verify-tag --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
