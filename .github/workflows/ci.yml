name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

env:
  # Pinned, since the warnings of a new Rust would stop a release.
  RUSTUP_TOOLCHAIN: 1.95.0
  # They link the binaries for glibc.
  ZIG_PACKAGES: cargo-zigbuild==0.24.1 ziglang==0.17.1

jobs:
  check:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 20
          package-manager-cache: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt,rust-src
      - run: .ci/run
      - run: npm run check:targets
      - run: npm run check:runtimes

  build:
    name: ${{ matrix.platform }}
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64-gnu, runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { platform: linux-arm64-gnu, runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { platform: linux-x64-musl, runner: ubuntu-24.04 }
          - { platform: linux-arm64-musl, runner: ubuntu-24.04-arm }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: win32-x64-msvc, runner: windows-2025 }
          - { platform: win32-arm64-msvc, runner: windows-11-arm }
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 20
          package-manager-cache: false
      - run: rustup toolchain install ${{ env.RUSTUP_TOOLCHAIN }} --profile minimal
        if: ${{ !endsWith(matrix.platform, 'musl') }}
      - name: Build and test
        if: runner.os != 'Linux'
        run: npm test
      - name: Install Zig
        if: ${{ matrix.target }}
        run: |
          python3 -m venv "$RUNNER_TEMP/zig"
          "$RUNNER_TEMP/zig/bin/pip" install ${{ env.ZIG_PACKAGES }}
          echo "$RUNNER_TEMP/zig/bin" >> "$GITHUB_PATH"
      - name: Build for an old glibc, and test
        if: ${{ matrix.target }}
        run: |
          npm run build -- --target=${{ matrix.target }}
          node scripts/release/glibc.mjs glob-reader.${{ matrix.platform }}.node
          node scripts/test.mjs
      - name: Check that the C runtime is linked in
        if: runner.os == 'Windows'
        shell: bash
        run: test "$(grep -aci vcruntime140 glob-reader.${{ matrix.platform }}.node)" = 0
      - name: Build and test on Alpine
        if: ${{ endsWith(matrix.platform, 'musl') }}
        run: |
          docker run --rm -v "$PWD:/repo" -w /repo "rust:$RUSTUP_TOOLCHAIN-alpine" sh -ec '
            apk add bash coreutils git musl-dev nodejs npm
            npm test'
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: glob-reader.${{ matrix.platform }}.node
          if-no-files-found: error

  cross:
    name: ${{ matrix.platform }}
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-arm-gnueabihf, target: armv7-unknown-linux-gnueabihf, emulated: armv7 }
          - { platform: linux-s390x-gnu, target: s390x-unknown-linux-gnu, emulated: s390x }
          # The runner has Android's NDK, and no way to run the binary.
          - { platform: android-arm64, target: aarch64-linux-android }
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 20
          package-manager-cache: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target ${{ matrix.target }}
      - name: Install Zig
        if: ${{ matrix.emulated }}
        run: |
          python3 -m venv "$RUNNER_TEMP/zig"
          "$RUNNER_TEMP/zig/bin/pip" install ${{ env.ZIG_PACKAGES }}
          echo "$RUNNER_TEMP/zig/bin" >> "$GITHUB_PATH"
      - run: npm run build -- --target=${{ matrix.target }}
      # test:on needs the runner's own binary too, and root to install qemu.
      - name: Test under qemu
        if: ${{ matrix.emulated }}
        env:
          BINARY: glob-reader.${{ matrix.platform }}.node
        run: |
          node scripts/release/glibc.mjs "$BINARY"
          npm run build
          sudo env "PATH=$PATH" node scripts/platforms/test-on.mjs ${{ matrix.emulated }} --binary "$BINARY"
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: glob-reader.${{ matrix.platform }}.node
          if-no-files-found: error

  freebsd:
    name: freebsd-x64
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 20
          package-manager-cache: false
      # The JS is built here, so that FreeBSD needs only cargo and Node.
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: npm run build && rm -r target
      - name: Start FreeBSD
        uses: cross-platform-actions/action@v1.3.0
        with:
          operating_system: freebsd
          version: '14.3'
          environment_variables: RUSTUP_TOOLCHAIN
      - name: Build, and run the main job
        shell: cpa.sh {0}
        run: |
          set -e
          sudo pkg install -y curl libnghttp2 node
          curl --proto '=https' -sSf -o /tmp/rustup.sh https://sh.rustup.rs
          sh /tmp/rustup.sh -y --profile minimal --default-toolchain "$RUSTUP_TOOLCHAIN"
          "$HOME/.cargo/bin/cargo" build --lib --release --locked --target-dir /tmp/target
          cp /tmp/target/release/libglob_reader.so glob-reader.freebsd-x64.node
          node scripts/check/main-job.mjs
      - uses: actions/upload-artifact@v7
        with:
          name: freebsd-x64
          path: glob-reader.freebsd-x64.node
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: [check, build, cross, freebsd]
    runs-on: ubuntu-24.04
    permissions:
      contents: read
      id-token: write # for npm's trusted publishing
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          package-manager-cache: false
      - uses: actions/download-artifact@v8
        with:
          pattern: '*-*' # the platforms, and not an earlier attempt's release
          path: binaries
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: npm run build
      - run: node scripts/release.mjs binaries
      # The first release is published by hand from these tarballs; see CONTRIBUTING.md.
      - uses: actions/upload-artifact@v7
        with:
          name: release
          path: |
            release/*.tgz
            release/platforms/*.tgz
          overwrite: true
      - run: node scripts/release/publish.mjs release/package
