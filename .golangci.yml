version: "2"

run:
  build-tags: [conformance]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bidichk
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gocognit
    - gocritic
    - intrange
    - makezero
    - nilnesserr
    - nolintlint
    - revive
    - unconvert
    - usetesting
    - wastedassign
  exclusions:
    rules:
      - path: _test\.go
        linters: [gocognit]
  settings:
    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        - (*os.File).Close
        - (io.Closer).Close
        - (io.ReadCloser).Close
    gocognit:
      min-complexity: 35
    nolintlint:
      allow-unused: true
      require-explanation: true
      require-specific: true
    # What each package may import from this module. Tests are free, and any
    # package may use the helpers under internal.
    depguard:
      rules:
        problem:
          list-mode: lax
          files: ["${base-path}/problem/**", "!$test"]
          deny: &module
            - pkg: github.com/greenfront/greenfront
              desc: it is outside this layer; see docs/development.md
          allow:
            - github.com/greenfront/greenfront/internal
        pareto:
          list-mode: lax
          files: ["${base-path}/pareto/**", "!$test"]
          deny: *module
          allow:
            - github.com/greenfront/greenfront/internal
        milp:
          list-mode: lax
          files: ["${base-path}/milp/**", "!$test"]
          deny: *module
          allow:
            - github.com/greenfront/greenfront/internal
        format:
          list-mode: lax
          files: ["${base-path}/format/**", "!$test"]
          deny: *module
          allow:
            - github.com/greenfront/greenfront/problem
            - github.com/greenfront/greenfront/internal
            - github.com/greenfront/greenfront/format/internal
        model:
          list-mode: lax
          files: ["${base-path}/model/**", "!$test"]
          deny: *module
          allow:
            - github.com/greenfront/greenfront/problem
            - github.com/greenfront/greenfront/milp
            - github.com/greenfront/greenfront/internal
            - github.com/greenfront/greenfront/model/internal
        lpwriter:
          list-mode: lax
          files: ["${base-path}/lpwriter/**", "!$test"]
          deny: *module
          allow:
            - github.com/greenfront/greenfront/milp
            - github.com/greenfront/greenfront/internal
            - github.com/greenfront/greenfront/lpwriter/internal
        lpreader:
          list-mode: lax
          files: ["${base-path}/lpreader/**", "!$test"]
          deny: *module
          allow:
            - github.com/greenfront/greenfront/milp
            - github.com/greenfront/greenfront/internal
            - github.com/greenfront/greenfront/lpreader/internal
        solver:
          list-mode: lax
          files: ["${base-path}/solver/**", "!$test"]
          deny: *module
          allow:
            - github.com/greenfront/greenfront/milp
            - github.com/greenfront/greenfront/lpwriter
            - github.com/greenfront/greenfront/lpreader
            - github.com/greenfront/greenfront/solver
            - github.com/greenfront/greenfront/internal
        scalar:
          list-mode: lax
          files: ["${base-path}/scalar/**", "!$test"]
          deny: *module
          allow:
            - github.com/greenfront/greenfront/milp
            - github.com/greenfront/greenfront/solver$
            - github.com/greenfront/greenfront/pareto
            - github.com/greenfront/greenfront/internal
        epsilon:
          list-mode: lax
          files: ["${base-path}/epsilon/**", "!$test"]
          deny: *module
          allow:
            - github.com/greenfront/greenfront/milp
            - github.com/greenfront/greenfront/solver$
            - github.com/greenfront/greenfront/scalar
            - github.com/greenfront/greenfront/pareto
            - github.com/greenfront/greenfront/internal
        smartpool:
          list-mode: lax
          files: ["${base-path}/smartpool/**", "!$test"]
          deny: *module
          allow:
            - github.com/greenfront/greenfront/milp
            - github.com/greenfront/greenfront/solver$
            - github.com/greenfront/greenfront/scalar
            - github.com/greenfront/greenfront/pareto
            - github.com/greenfront/greenfront/internal
        exact:
          list-mode: lax
          files: ["${base-path}/exact/**", "!$test"]
          deny: *module
          allow:
            - github.com/greenfront/greenfront/problem
            - github.com/greenfront/greenfront/pareto
            - github.com/greenfront/greenfront/internal
            - github.com/greenfront/greenfront/exact/internal
        heuristics:
          list-mode: lax
          files: ["${base-path}/heuristics/**", "!$test", "!${base-path}/heuristics/search/**"]
          deny: *module
          allow:
            - github.com/greenfront/greenfront/problem
            - github.com/greenfront/greenfront/pareto
            - github.com/greenfront/greenfront/heuristics
            - github.com/greenfront/greenfront/internal
        search:
          list-mode: lax
          files: ["${base-path}/heuristics/search/**", "!$test"]
          deny: *module
          allow:
            - github.com/greenfront/greenfront/problem
            - github.com/greenfront/greenfront/pareto
            - github.com/greenfront/greenfront/heuristics
            - github.com/greenfront/greenfront/exact
            - github.com/greenfront/greenfront/internal
