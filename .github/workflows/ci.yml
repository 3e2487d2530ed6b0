name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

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
      - run: .ci/run
      - run: npm run check:runtimes

  build:
    name: ${{ matrix.platform }}
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64-gnu, runner: ubuntu-24.04, image: 'rust:1-bullseye' }
          - { platform: linux-arm64-gnu, runner: ubuntu-24.04-arm, image: 'rust:1-bullseye' }
          - { platform: linux-x64-musl, runner: ubuntu-24.04, image: 'rust:1-alpine' }
          - { platform: linux-arm64-musl, runner: ubuntu-24.04-arm, image: 'rust:1-alpine' }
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
      - name: Build and test
        if: ${{ !matrix.image }}
        run: npm test
      - name: Check that the C runtime is linked in
        if: runner.os == 'Windows'
        shell: bash
        run: test "$(grep -aci vcruntime140 glob-reader.${{ matrix.platform }}.node)" = 0
      # An old glibc makes a binary that loads on more systems. Alpine needs a Node of its own.
      - name: Build and test in a container
        if: ${{ matrix.image }}
        env:
          IMAGE: ${{ matrix.image }}
        run: |
          docker run --rm -v "$PWD:/repo" -v "$(dirname "$(command -v node)")/..:/node" -w /repo "$IMAGE" sh -ec '
            if command -v apk; then apk add bash coreutils git musl-dev nodejs npm; else PATH=/node/bin:$PATH; fi
            npm test'
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: glob-reader.${{ matrix.platform }}.node
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: [check, build]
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
