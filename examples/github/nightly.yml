# A nightly check of a bucket in four shards. Copy it to .github/workflows/, and set
# the variables OCFL_STORE (s3://bucket/prefix) and AWS_REGION, and the two secrets.
# Start the first run by hand, with "new-ledgers" ticked.
#
# In a public repository, GitHub turns off a schedule after 60 days without activity,
# and then nothing is checked. Use a private repository, or watch that runs go on.
name: Nightly fixity

on:
  schedule:
    - cron: "17 22 * * *"
  workflow_dispatch:
    inputs:
      new-ledgers:
        description: Start a ledger for each shard that has none
        type: boolean
        default: false

permissions: {}

concurrency: nightly-fixity

env:
  # Name a release here, so that all the jobs of a night use the same one.
  OCFL_LINT: github.com/ocfl-lint/ocfl-lint/cmd/ocfl-lint@latest

jobs:
  shard:
    runs-on: ubuntu-latest
    permissions:
      actions: read # to download the ledger of an earlier run
    env:
      SHARD: ${{ matrix.shard }}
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
      - uses: actions/cache/restore@v5
        with:
          path: ledger.db
          key: ledger-${{ matrix.shard }}-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: ledger-${{ matrix.shard }}-
      # GitHub drops a cache that was not used for seven days. Artifacts last longer.
      - name: Restore the ledger from an artifact
        if: hashFiles('ledger.db') == ''
        run: |
          run=$(gh api "repos/$GH_REPO/actions/artifacts?name=ledger-$SHARD" --jq '
            .artifacts
            | map(select(.expired == false and .workflow_run.head_repository_id == .workflow_run.repository_id))
            | max_by(.created_at) | .workflow_run.id // empty')
          if [ -n "$run" ]; then
            gh run download "$run" --name "ledger-$SHARD"
          fi
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}
      # A hosted job ends after six hours. exec lets the signal of a timeout reach
      # ocfl-lint, which then writes its report.
      - run: >-
          exec ocfl-lint "$STORE" --shard "$SHARD/$SHARDS" --run-id "$GITHUB_RUN_ID"
          --ledger ledger.db --require-ledger="$REQUIRE_LEDGER"
          --budget 4h --max-age 90d --report "json=shard-$SHARD.json"
        timeout-minutes: 330
        env:
          STORE: ${{ vars.OCFL_STORE }}
          REQUIRE_LEDGER: ${{ !inputs.new-ledgers }}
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
          path: shard-${{ matrix.shard }}.json
      - if: always()
        uses: actions/upload-artifact@v7
        with:
          name: ledger-${{ matrix.shard }}
          overwrite: true
          path: ledger.db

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
          merge-multiple: true
      - run: >-
          ocfl-lint merge --format github --report html=report.html
          --report markdown=summary.md shard-*.json
      - if: ${{ !cancelled() }}
        run: cat summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: report
          overwrite: true
          path: report.html
