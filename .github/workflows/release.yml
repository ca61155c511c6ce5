# Builds the binary on each platform, and makes one release of them all with .ci/release.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  binary:
    strategy:
      matrix:
        include:
          # A Linux binary needs the C library that it was built with, or a newer one.
          - { platform: linux-x86_64, runner: ubuntu-22.04, file: jarward }
          - { platform: linux-aarch_64, runner: ubuntu-22.04-arm, file: jarward }
          - { platform: osx-x86_64, runner: macos-15-intel, file: jarward }
          - { platform: osx-aarch_64, runner: macos-15, file: jarward }
          - { platform: windows-x86_64, runner: windows-2022, file: jarward.exe }
    runs-on: ${{ matrix.runner }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with: { distribution: temurin, java-version: 17 }
      - run: rustup toolchain install 1.95 --profile minimal
      - run: cargo +1.95 build --locked --release
      - name: Test the binary on the example
        run: |
          mvn --batch-mode --quiet --file fixtures/example compile
          target/release/${{ matrix.file }} guideline test fixtures/example
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: target/release/${{ matrix.file }}
          if-no-files-found: error

  release:
    needs: binary
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with: { distribution: temurin, java-version: 17 }
      - uses: actions/download-artifact@v5
        with: { path: target/binaries, pattern: "*-*" }
      - run: .ci/release target/binaries
      - uses: actions/upload-artifact@v4
        with: { name: release, path: target/dist }
