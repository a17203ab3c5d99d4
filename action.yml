name: cinit-lint
description: Finds mistakes in how C and C++ data is initialized, sized and copied, with no build
branding:
  icon: check-square
  color: blue

inputs:
  paths:
    description: Files, folders and globs, separated by spaces or lines. Quote one that holds a space. The default is the workspace.
    default: ''
  args:
    description: More command-line flags, split as a shell would but never expanded.
    default: ''
  only-changed:
    description: 'Report only on the lines that the pull request or push changed. Needs `fetch-depth: 0` on the checkout.'
    default: 'false'
  fail-on:
    description: error, warning or never. The default is the configuration file's, else warning.
    default: ''
  sarif-file:
    description: Also write a SARIF log to this file.
    default: ''

outputs:
  findings:
    description: The number of findings.
    value: ${{ steps.lint.outputs.findings }}
  errors:
    description: The number of findings at level error.
    value: ${{ steps.lint.outputs.errors }}
  warnings:
    description: The number of findings at level warning.
    value: ${{ steps.lint.outputs.warnings }}
  files:
    description: The number of files checked.
    value: ${{ steps.lint.outputs.files }}
  functions-skipped:
    description: The number of functions that could not be analyzed.
    value: ${{ steps.lint.outputs.functions-skipped }}

runs:
  using: composite
  steps:
    # The build script installs its own tools, from the lock file and without their install scripts.
    - id: build
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/build.js" --outdir "$RUNNER_TEMP/cinit-lint"
    - id: lint
      shell: bash
      run: node "$RUNNER_TEMP/cinit-lint/action.js"
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_ONLY_CHANGED: ${{ inputs.only-changed }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_SARIF_FILE: ${{ inputs.sarif-file }}
