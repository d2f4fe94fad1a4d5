name: ocfl-lint
description: Check OCFL storage roots and objects, with annotations, a summary and SARIF.
branding:
  icon: archive
  color: blue

inputs:
  paths:
    description: What to check, one path on each line. The default is the config's paths, or else the whole workspace.
    default: ""
  changed-only:
    description: Check only what the push or pull request changes, and hold it against the earlier history.
    default: "false"
  fixity:
    description: Read the content files and verify their digests.
    default: "true"
  fail-on:
    description: The least severity that fails the step (error, warning, note or never). The default is the config's, or else error.
    default: ""
  config:
    description: The config file. The default is .ocfl-lint.yaml, if there is one.
    default: ""
  upload-sarif:
    description: Send the findings to code scanning. The job needs the permission security-events set to write.
    default: "false"
  sarif-category:
    description: The category in code scanning. A partial run adds a suffix, so that it closes no alert of a full one.
    default: ocfl-lint
  args:
    description: Further arguments for ocfl-lint. Quotes group words, and nothing is expanded.
    default: ""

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

runs:
  using: composite
  steps:
    - id: prepare
      name: Look for a build of this source
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/action/prepare.sh"

    - id: cache
      uses: actions/cache/restore@v5
      with:
        path: ${{ steps.prepare.outputs.program }}
        key: ${{ steps.prepare.outputs.key }}

    # setup-go changes the rest of the caller's job, so it is the last resort.
    - if: steps.cache.outputs.cache-hit != 'true' && steps.prepare.outputs.has-go != 'true'
      uses: actions/setup-go@v7
      with:
        go-version-file: ${{ github.action_path }}/go.mod
        cache: false

    - if: steps.cache.outputs.cache-hit != 'true'
      name: Build ocfl-lint
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/action/build.sh"
      env:
        PROGRAM: ${{ steps.prepare.outputs.program }}
        HAD_GO: ${{ steps.prepare.outputs.has-go }}

    # Saved now, since a cache step of its own saves nothing once the job has failed.
    - if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v5
      with:
        path: ${{ steps.prepare.outputs.program }}
        key: ${{ steps.prepare.outputs.key }}

    - id: lint
      name: Run ocfl-lint
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/action/lint.sh"
      env:
        PROGRAM: ${{ steps.prepare.outputs.program }}
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_CHANGED_ONLY: ${{ inputs.changed-only }}
        INPUT_FIXITY: ${{ inputs.fixity }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_UPLOAD_SARIF: ${{ inputs.upload-sarif }}
        INPUT_SARIF_CATEGORY: ${{ inputs.sarif-category }}
        INPUT_ARGS: ${{ inputs.args }}
        PUSH_BEFORE: ${{ github.event.before }}
        PULL_REQUEST_BASE: ${{ github.event.pull_request.base.sha }}
        PULL_REQUEST_HEAD: ${{ github.event.pull_request.head.sha }}
        MERGE_GROUP_BASE: ${{ github.event.merge_group.base_sha }}

    # The category is in the file, where it wins over this action's input.
    - if: steps.lint.outputs.upload == 'true'
      uses: github/codeql-action/upload-sarif@v4
      with:
        sarif_file: ${{ steps.lint.outputs.sarif-report }}

    - if: always() && steps.lint.outputs.exit-status != ''
      name: Give the verdict
      shell: bash
      run: exit "$EXIT_STATUS"
      env:
        EXIT_STATUS: ${{ steps.lint.outputs.exit-status }}
