name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: sudo apt-get update && sudo apt-get install --yes ccache
      - run: bash .ci/run

  # One machine cross-compiles the tarballs, as for a release. The jobs below try them on the real systems.
  tarballs:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: npm run sdist && npm run bdist
      - uses: actions/upload-artifact@v4
        with: { name: tarballs, path: artifacts/*.tgz }

  systems:
    needs: tarballs
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
        node: [20, 24]
    runs-on: ${{ matrix.os }}
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: "${{ matrix.node }}" }
      - uses: actions/download-artifact@v4
        with: { name: tarballs, path: artifacts }
      - if: runner.os == 'Windows'
        run: printf 'CC=gcc\nCXX=g++\n' >> "$GITHUB_ENV"
      - run: sh .github/check-system.sh

  alpine:
    needs: tarballs
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with: { name: tarballs, path: artifacts }
      - run: >-
          docker run --rm --volume "$PWD:/nonzeros" --workdir /nonzeros node:20-alpine
          sh -c "apk add --no-cache build-base cmake && sh .github/check-system.sh"
