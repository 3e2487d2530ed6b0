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
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v5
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
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 20
          package-manager-cache: false
      - name: Build and test
        if: ${{ !matrix.image }}
        run: npm test
      # An old glibc makes a binary that loads on more systems. Alpine needs a Node of its own.
      - name: Build and test in a container
        if: ${{ matrix.image }}
        env:
          IMAGE: ${{ matrix.image }}
        run: |
          docker run --rm -v "$PWD:/repo" -v "$(dirname "$(command -v node)")/..:/node" -w /repo "$IMAGE" sh -ec '
            if command -v apk; then apk add bash coreutils git musl-dev nodejs npm; else PATH=/node/bin:$PATH; fi
            npm test'
      - uses: actions/upload-artifact@v4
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
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          package-manager-cache: false
      - uses: actions/download-artifact@v5
        with:
          path: binaries
          merge-multiple: true
      - run: npm run build
      - run: node scripts/release.mjs binaries
      # The platforms go first, so that the main package never lacks its binary.
      - run: for tarball in ./release/platforms/*.tgz ./release/*.tgz; do npm publish --access public "$tarball"; done
