version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - exhaustive
    - gochecksumtype
    - misspell
    - nilerr
    - revive
    - unconvert
  settings:
    # A switch over a kind or a sum type names every case, so that a new one cannot fall through.
    exhaustive:
      default-signifies-exhaustive: false
    gochecksumtype:
      default-signifies-exhaustive: false
    misspell:
      ignore-rules:
        - mosquitto
  exclusions:
    # Generated code is held to the same rules, except for protoc-gen-go's.
    generated: disable
    paths:
      - '\.pb\.go$'
    presets:
      - std-error-handling
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
run:
  allow-parallel-runners: true
