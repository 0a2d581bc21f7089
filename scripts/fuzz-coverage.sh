#!/usr/bin/env bash
# Shows which code a fuzz target reaches with inputs of its own making.
#
#   scripts/fuzz-coverage.sh SECONDS PACKAGE TARGET
#
# It fuzzes from an empty cache, and then replays just the inputs that the fuzzer
# found, without the seeds, to give the coverage of each function in the package.
set -euo pipefail

if [[ $# -ne 3 ]]; then
  echo "usage: $0 SECONDS PACKAGE TARGET" >&2
  exit 2
fi
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

go test -c -fuzz . -o "$work/fuzz.test" "$2"
go test -c -cover -o "$work/cover.test" "$2"
(
  cd "$work"
  ./fuzz.test -test.run '^$' -test.fuzz "^$3\$" -test.fuzztime "$1s" -test.fuzzminimizetime 20x -test.fuzzcachedir found | tail -n 2
  mkdir testdata
  mv found testdata/fuzz
  ./cover.test -test.run "^$3\$/^[0-9a-f]{16}\$" -test.coverprofile profile
)
go tool cover -func "$work/profile"
