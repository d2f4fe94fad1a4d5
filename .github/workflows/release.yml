name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write

jobs:
  release:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-go@v7
        with:
          go-version: stable
          cache: false
      - name: Build the archives
        run: .ci/release "$GITHUB_REF_NAME" dist
      - name: Try them
        run: |
          sudo apt-get update -q
          sudo apt-get install -qy --no-install-recommends qemu-user
          .ci/try-release "$GITHUB_REF_NAME" dist
      - name: Publish
        run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes dist/*
        env:
          GH_TOKEN: ${{ github.token }}
