# A nightly check of a bucket in four shards. Copy it to .github/workflows/, and set
# the variables OCFL_STORE (s3://bucket/prefix) and AWS_REGION, and the two secrets.
name: Nightly fixity

on:
  schedule:
    - cron: "17 22 * * *"
  workflow_dispatch:

permissions: {}

concurrency: nightly-fixity

env:
  # Name a release here, so that all the jobs of a night use the same one.
  OCFL_LINT: github.com/ocfl-lint/ocfl-lint/cmd/ocfl-lint@latest

jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [0, 1, 2, 3]
    steps:
      - uses: actions/setup-go@v7
        with:
          go-version: stable
          cache: false
      - run: go install "$OCFL_LINT"
      # GitHub drops a cache that is unused for seven days. Each night's artifact
      # holds a copy of the ledger.
      - uses: actions/cache/restore@v5
        with:
          path: ledger.db
          key: ledger-${{ matrix.shard }}-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: ledger-${{ matrix.shard }}-
      # A hosted job ends after six hours.
      - run: >-
          ocfl-lint "$STORE" --shard "$SHARD/$SHARDS" --ledger ledger.db
          --budget 4h --max-age 90d --report "json=shard-$SHARD.json"
        timeout-minutes: 330
        env:
          STORE: ${{ vars.OCFL_STORE }}
          SHARD: ${{ matrix.shard }}
          SHARDS: ${{ strategy.job-total }}
          AWS_REGION: ${{ vars.AWS_REGION }}
          AWS_ACCESS_KEY_ID: ${{ secrets.AWS_ACCESS_KEY_ID }}
          AWS_SECRET_ACCESS_KEY: ${{ secrets.AWS_SECRET_ACCESS_KEY }}
      # Also after findings: the ledger must remember them.
      - if: always()
        uses: actions/cache/save@v5
        with:
          path: ledger.db
          key: ledger-${{ matrix.shard }}-${{ github.run_id }}-${{ github.run_attempt }}
      - if: always()
        uses: actions/upload-artifact@v7
        with:
          name: shard-${{ matrix.shard }}
          overwrite: true
          path: |
            shard-${{ matrix.shard }}.json
            ledger.db

  merge:
    needs: shard
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/setup-go@v7
        with:
          go-version: stable
          cache: false
      - run: go install "$OCFL_LINT"
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-*
      - run: >-
          ocfl-lint merge --format github --report html=report.html
          --report markdown=summary.md shard-*/shard-*.json
      - if: ${{ !cancelled() }}
        run: cat summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: report
          overwrite: true
          path: report.html
