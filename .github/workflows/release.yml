# Builds the command and the Python wheel for each platform, and attaches them to a draft release.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # Linked with musl, the binaries also run on clusters with an old glibc.
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-musl }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl }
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
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          args: --release --manifest-path python/Cargo.toml --out dist
          manylinux: auto
      - name: Build the command
        run: |
          rustup target add "$TARGET"
          # The decoder of zstd is written in C.
          if [[ $TARGET == *musl ]]; then sudo apt-get install -y musl-tools; fi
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
          cp "$RUNNER_TEMP"/built/bin/infomap* README.md LICENSE "$name"
          cp dist/*.whl packed
          tar -czf "packed/$name.tar.gz" "$name"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: packed

  release:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: packed
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" packed/* --draft --verify-tag --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
