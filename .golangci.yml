version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - exhaustive
    - gocognit
    - gocritic
    - lll
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - revive
    - thelper
    - unconvert
    - unparam
    - usetesting
  settings:
    errcheck:
      exclude-functions:
        - (github.com/ocfl-lint/ocfl-lint/internal/store.Dir).Close
        - (io.Closer).Close
    exhaustive:
      default-signifies-exhaustive: true
    gocognit:
      min-complexity: 25
    lll:
      line-length: 120
      tab-width: 4
    modernize:
      disable: [stringsbuilder] # it is about speed, and fires on a few short strings in tests
    nolintlint:
      require-explanation: true
      require-specific: true
    # The imports that docs/architecture.md allows. Tests are free.
    depguard:
      rules:
        ledger:
          files: ["!$test", "**/internal/ledger/**"]
          list-mode: lax
          deny: &others
            - {pkg: github.com/ocfl-lint/ocfl-lint/, desc: imports point only downwards}
        leaves:
          files:
            - "!$test"
            - "**/internal/{cause,codes,debuglog,definition,digest,escape,grammar,jsondoc,pack,quantity}/**"
            - "**/internal/{slash,suggest,tempfile,version,walk}/**"
          list-mode: lax
          deny: *others
          allow: [
            &cause github.com/ocfl-lint/ocfl-lint/internal/cause,
            &codes github.com/ocfl-lint/ocfl-lint/internal/codes,
            &debuglog github.com/ocfl-lint/ocfl-lint/internal/debuglog,
            &digest github.com/ocfl-lint/ocfl-lint/internal/digest,
            &escape github.com/ocfl-lint/ocfl-lint/internal/escape,
            &grammar github.com/ocfl-lint/ocfl-lint/internal/grammar,
            &jsondoc github.com/ocfl-lint/ocfl-lint/internal/jsondoc,
            &pack github.com/ocfl-lint/ocfl-lint/internal/pack,
            &slash github.com/ocfl-lint/ocfl-lint/internal/slash,
            &suggest github.com/ocfl-lint/ocfl-lint/internal/suggest,
            &tempfile github.com/ocfl-lint/ocfl-lint/internal/tempfile,
            &schemas github.com/ocfl-lint/ocfl-lint/schemas,
          ]
        storage:
          files: ["!$test", "**/internal/{store,git,meter}/**", "!**/*test/*.go"]
          list-mode: lax
          deny: *others
          allow: [
            *cause, *codes, *debuglog, *digest, *escape, *grammar, *jsondoc, *pack, *slash, *suggest, *tempfile,
            *schemas,
            &store github.com/ocfl-lint/ocfl-lint/internal/store,
          ]
        model:
          files: ["!$test", "**/internal/{ocfl,ext,fixity,history,target}/**"]
          list-mode: lax
          deny: *others
          allow: [
            *cause, *codes, *debuglog, *digest, *escape, *grammar, *jsondoc, *pack, *slash, *suggest, *tempfile,
            *schemas, *store,
            &definition github.com/ocfl-lint/ocfl-lint/internal/definition,
            &ext github.com/ocfl-lint/ocfl-lint/internal/ext,
            &ocfl github.com/ocfl-lint/ocfl-lint/internal/ocfl,
          ]
        rules:
          files: ["!$test", "${config-path}/rules/**", "**/internal/{check,copies}/**", "!**/rules/internal/ruletest/*.go"]
          list-mode: lax
          deny: *others
          allow: [
            *cause, *codes, *debuglog, *digest, *escape, *grammar, *jsondoc, *pack, *slash, *suggest, *tempfile,
            *schemas, *store, *definition, *ext, *ocfl,
            &check github.com/ocfl-lint/ocfl-lint/internal/check,
            &copies github.com/ocfl-lint/ocfl-lint/internal/copies,
            &git github.com/ocfl-lint/ocfl-lint/internal/git,
            &history github.com/ocfl-lint/ocfl-lint/internal/history,
            &target github.com/ocfl-lint/ocfl-lint/internal/target,
            &rules github.com/ocfl-lint/ocfl-lint/rules,
          ]
        report:
          files: ["!$test", "${config-path}/report/**"]
          list-mode: lax
          deny: *others
          allow: [
            *cause, *codes, *debuglog, *digest, *escape, *grammar, *jsondoc, *pack, *slash, *suggest, *tempfile,
            *schemas, *store, *rules,
          ]
        policy:
          files: ["!$test", "**/internal/{catalog,config,policy,saved,setup,suite}/**"]
          list-mode: lax
          deny: *others
          allow: [
            *cause, *codes, *debuglog, *digest, *escape, *grammar, *jsondoc, *pack, *slash, *suggest, *tempfile,
            *schemas, *store, *definition, *ext, *ocfl, *check, *copies, *git, *history, *target, *rules,
            &catalog github.com/ocfl-lint/ocfl-lint/internal/catalog,
            &config github.com/ocfl-lint/ocfl-lint/internal/config,
            &saved github.com/ocfl-lint/ocfl-lint/internal/saved,
            &report github.com/ocfl-lint/ocfl-lint/report,
          ]
        engine:
          files: ["!$test", "**/internal/engine/**"]
          list-mode: lax
          deny: *others
          allow: [
            *cause, *codes, *debuglog, *digest, *escape, *grammar, *jsondoc, *pack, *slash, *suggest, *tempfile,
            *schemas, *store, *definition, *ext, *ocfl, *check, *copies, *git, *history, *target, *rules, *catalog,
            *config, *saved, *report,
            &fixity github.com/ocfl-lint/ocfl-lint/internal/fixity,
            &meter github.com/ocfl-lint/ocfl-lint/internal/meter,
            &policy github.com/ocfl-lint/ocfl-lint/internal/policy,
            &suite github.com/ocfl-lint/ocfl-lint/internal/suite,
            &walk github.com/ocfl-lint/ocfl-lint/internal/walk,
          ]
        modes:
          files: ["!$test", "**/internal/mode/**", "!**/internal/mode/audit/**"]
          list-mode: lax
          deny: *others
          allow: [
            *cause, *codes, *debuglog, *digest, *escape, *grammar, *jsondoc, *pack, *slash, *suggest, *tempfile,
            *schemas, *store, *definition, *ext, *ocfl, *check, *copies, *git, *history, *target, *rules, *catalog,
            *config, *saved, *report, *fixity, *meter, *policy, *suite, *walk,
            &engine github.com/ocfl-lint/ocfl-lint/internal/engine,
            &quantity github.com/ocfl-lint/ocfl-lint/internal/quantity,
            &version github.com/ocfl-lint/ocfl-lint/internal/version,
          ]
        audit:
          files: ["!$test", "**/internal/mode/audit/**"]
          list-mode: lax
          deny: *others
          allow: [
            *cause, *codes, *debuglog, *digest, *escape, *grammar, *jsondoc, *pack, *slash, *suggest, *tempfile,
            *schemas, *store, *definition, *ext, *ocfl, *check, *copies, *git, *history, *target, *rules, *catalog,
            *config, *saved, *report, *fixity, *meter, *policy, *suite, *walk, *engine, *quantity, *version,
            &ledger github.com/ocfl-lint/ocfl-lint/internal/ledger,
            &mode-audit github.com/ocfl-lint/ocfl-lint/internal/mode/audit,
          ]
        repair:
          files: ["!$test", "**/internal/repair/**"]
          list-mode: lax
          deny: *others
          allow: [
            *cause, *codes, *debuglog, *digest, *escape, *grammar, *jsondoc, *pack, *slash, *suggest, *tempfile,
            *schemas, *store, *definition, *ext, *ocfl, *check, *copies, *git, *history, *target, *rules, *catalog,
            *config, *saved, *report, *fixity, *meter, *policy, *suite, *walk, *engine, *quantity, *version,
            &repair github.com/ocfl-lint/ocfl-lint/internal/repair,
          ]
        writer:
          files: ["!$test", "${config-path}/{cmd,lint}/**"]
          deny:
            - {pkg: github.com/ocfl-lint/ocfl-lint/internal/repair/writer, desc: only package repair writes into a store}
  exclusions:
    presets:
      - std-error-handling
formatters:
  enable:
    - gofmt
    - goimports
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
run:
  allow-parallel-runners: true
