name: ocfl-lint
description: Check OCFL storage roots and objects, with annotations, a summary and SARIF.
branding:
  icon: archive
  color: blue

inputs:
  paths:
    description: What to check, one path on each line. The default is the config's paths, or else the working directory.
    default: ""
  working-directory:
    description: Where to run. Give the checkout's path here if it has one. Paths and the config are found from there.
    default: "."
  changed-only:
    description: Check only what the push or pull request changes, and compare it with the earlier history.
    default: "false"
  require-history:
    description: With changed-only, fail if the earlier history cannot be compared. Otherwise that is a warning.
    default: "false"
  fixity:
    description: Read the content files and verify their digests.
    default: "true"
  fail-on:
    description: >-
      The least severity that fails the step (error, warning, note or never).
      The default is the config's, or else error.
    default: ""
  config:
    description: The config file. The default is .ocfl-lint.yaml, if there is one.
    default: ""
  upload-sarif:
    description: >-
      Send the findings to code scanning. The job needs the permission "security-events: write",
      and in a private repository "actions: read" too.
    default: "false"
  sarif-category:
    description: The category in code scanning. A partial run adds a suffix, so that it closes no alert of a full one.
    default: ocfl-lint
  args:
    description: Further arguments for ocfl-lint. Quotes group words, and nothing is expanded.
    default: ""
  token:
    description: The token for fetching the base, if the checkout has kept no credentials. It goes only to GitHub.
    default: ${{ github.token }}

outputs:
  objects:
    description: The number of objects checked.
    value: ${{ steps.lint.outputs.objects }}
  invalid-objects:
    description: The number of objects with an error.
    value: ${{ steps.lint.outputs.invalid-objects }}
  errors:
    description: The number of errors.
    value: ${{ steps.lint.outputs.errors }}
  warnings:
    description: The number of warnings.
    value: ${{ steps.lint.outputs.warnings }}
  notes:
    description: The number of notes.
    value: ${{ steps.lint.outputs.notes }}
  complete:
    description: Whether all that was asked for could be checked (true or false).
    value: ${{ steps.lint.outputs.complete }}
  history-compared:
    description: Whether the changes were compared with the earlier history (true or false).
    value: ${{ steps.lint.outputs.history-compared }}
  exit-status:
    description: The exit status of ocfl-lint.
    value: ${{ steps.lint.outputs.exit-status }}
  json-report:
    description: The path of the JSON report.
    value: ${{ steps.lint.outputs.json-report }}
  sarif-report:
    description: The path of the SARIF report.
    value: ${{ steps.lint.outputs.sarif-report }}
  markdown-report:
    description: The path of the Markdown report.
    value: ${{ steps.lint.outputs.markdown-report }}

# Other actions are pinned by commit, since an organization can require that of nested actions too.
runs:
  using: composite
  steps:
    - id: prepare
      name: Download ocfl-lint, if this is a release
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/action/prepare.sh"
      env:
        ACTION_REF: ${{ github.action_ref }}
        ACTION_REPOSITORY: ${{ github.action_repository }}

    - id: cache
      if: steps.prepare.outputs.build == 'true'
      uses: actions/cache/restore@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: ${{ steps.prepare.outputs.program }}
        key: ${{ steps.prepare.outputs.key }}

    # setup-go changes the rest of the caller's job, so it is the last resort.
    - if: steps.prepare.outputs.has-go == 'false' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/setup-go@b7ad1dad31e06c5925ef5d2fc7ad053ef454303e # v7.0.0
      with:
        go-version-file: ${{ github.action_path }}/go.mod
        cache: false

    - if: steps.prepare.outputs.build == 'true' && steps.cache.outputs.cache-hit != 'true'
      name: Build ocfl-lint
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/action/build.sh"
      env:
        PROGRAM: ${{ steps.prepare.outputs.program }}
        HAD_GO: ${{ steps.prepare.outputs.has-go }}
        EARLIER_GO: ${{ steps.prepare.outputs.go }}
        EARLIER_TOOLCHAIN: ${{ steps.prepare.outputs.toolchain }}

    # Saved now, since a cache step of its own saves nothing once the job has failed.
    - if: steps.prepare.outputs.build == 'true' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: ${{ steps.prepare.outputs.program }}
        key: ${{ steps.prepare.outputs.key }}

    # With exec, the script is the process that the runner signals on a cancel or a timeout.
    - id: lint
      name: Run ocfl-lint
      shell: bash
      run: exec bash "$GITHUB_ACTION_PATH/action/lint.sh"
      env:
        PROGRAM: ${{ steps.prepare.outputs.program }}
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_WORKING_DIRECTORY: ${{ inputs.working-directory }}
        INPUT_CHANGED_ONLY: ${{ inputs.changed-only }}
        INPUT_REQUIRE_HISTORY: ${{ inputs.require-history }}
        INPUT_FIXITY: ${{ inputs.fixity }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_UPLOAD_SARIF: ${{ inputs.upload-sarif }}
        INPUT_SARIF_CATEGORY: ${{ inputs.sarif-category }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_TOKEN: ${{ inputs.token }}
        DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
        PUSH_BEFORE: ${{ github.event.before }}
        PULL_REQUEST_BASE: ${{ github.event.pull_request.base.sha }}
        PULL_REQUEST_HEAD: ${{ github.event.pull_request.head.sha }}
        MERGE_GROUP_BASE: ${{ github.event.merge_group.base_sha }}

    # The category is in the file, where it wins over this action's input.
    - if: steps.lint.outputs.upload == 'true'
      uses: github/codeql-action/upload-sarif@8aad20d150bbac5944a9f9d289da16a4b0d87c1e # v4.36.2
      with:
        sarif_file: ${{ steps.lint.outputs.sarif-report }}
        checkout_path: ${{ steps.lint.outputs.checkout }}

    - if: always() && steps.lint.outputs.exit-status != ''
      name: Pass or fail
      shell: bash
      run: exit "$EXIT_STATUS"
      env:
        EXIT_STATUS: ${{ steps.lint.outputs.exit-status }}
