name: Action

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  fixtures:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - name: Allow the long paths of a storage hierarchy
        run: git config --global core.longpaths true

      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false

      - name: The valid fixtures pass
        uses: ./
        with:
          paths: fixtures/valid

      - id: invalid
        name: Check the invalid fixtures
        uses: ./
        with:
          paths: fixtures/invalid
          args: --format text # their faults are meant, so they get no annotations
        continue-on-error: true

      - name: The invalid fixtures fail
        shell: bash
        run: test "$OUTCOME" = failure && test "$STATUS" = 1 && test "$ERRORS" -gt 0
        env:
          OUTCOME: ${{ steps.invalid.outcome }}
          STATUS: ${{ steps.invalid.outputs.exit-status }}
          ERRORS: ${{ steps.invalid.outputs.errors }}
