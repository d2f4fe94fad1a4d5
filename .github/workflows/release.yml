name: Release

on:
  push:
    tags: ["v*.*.*"]

permissions:
  contents: write
  packages: write

jobs:
  release:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-go@b7ad1dad31e06c5925ef5d2fc7ad053ef454303e # v7.0.0
        with:
          go-version: stable
          cache: false
      - name: Build the archives and the image
        run: .ci/release "$GITHUB_REF_NAME" dist
      - name: Try them
        run: |
          sudo apt-get update -q
          sudo apt-get install -qy --no-install-recommends qemu-user skopeo
          .ci/try-release "$GITHUB_REF_NAME" dist
      - name: Publish the image
        run: |
          skopeo login ghcr.io --username "$GITHUB_ACTOR" --password-stdin <<<"$TOKEN"
          version=${GITHUB_REF_NAME#v}
          skopeo copy --all "oci-archive:dist/ocfl-lint_${version}_image.tar" \
            "docker://ghcr.io/${GITHUB_REPOSITORY,,}:$version"
        env:
          TOKEN: ${{ github.token }}
      - name: Publish the archives
        run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes dist/*
        env:
          GH_TOKEN: ${{ github.token }}
