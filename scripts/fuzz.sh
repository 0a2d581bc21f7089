#!/usr/bin/env bash
# Runs every fuzz target of the current module, one after the other.
#
#   scripts/fuzz.sh SECONDS [PATTERN]
#
# SECONDS is the fuzzing time in all, shared equally among the targets whose
# "package target" matches the regular expression PATTERN. A failing input is
# saved under the package's testdata/fuzz, where go test replays it from then on.
set -euo pipefail

if [[ $# -lt 1 || $# -gt 2 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 SECONDS [PATTERN]" >&2
  exit 2
fi

# Reading the test files is much quicker than go test -list, which links every package's tests.
files=$(go list -f '{{$p := .}}{{range .TestGoFiles}}{{$p.ImportPath}} {{$p.Dir}}/{{.}}
{{end}}{{range .XTestGoFiles}}{{$p.ImportPath}} {{$p.Dir}}/{{.}}
{{end}}' ./...)
targets=$(while read -r package file; do
  [[ -z $file ]] || sed -n "s|^func \(Fuzz[^(]*\)([^ ]* \*testing\.F).*|$package \1|p" "$file"
done <<<"$files" | grep -E -- "${2:-.}") || { echo "no fuzz target found" >&2; exit 1; }
count=$(($(wc -l <<<"$targets")))
each=$(($1 * 1000 / count + 1))
echo "$count fuzz targets, $each ms each"

# Before Go 1.27 the end of the time can be reported as a failure, with no input (go.dev/issue/75804).
just_the_deadline=$'--- FAIL: [^\n]*\n +context deadline exceeded\nFAIL$'

work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cache=$(go env GOCACHE)/fuzz
failed=0 built=""
while read -r package target; do
  # Each package is linked once, where go test -fuzz would do it for every target.
  if [[ $package != "$built" ]]; then
    go test -c -fuzz . -vet=off -gcflags=all=-dwarf=false -ldflags=-w -o "$work/fuzz.test" "$package"
    built=$package folder=$(go list -f '{{.Dir}}' "$package")
  fi
  if output=$(cd "$folder" && "$work/fuzz.test" -test.run '^$' -test.fuzz "^$target\$" -test.fuzztime "${each}ms" \
    -test.fuzzminimizetime 20x -test.fuzzcachedir "$cache/$package" 2>&1 </dev/null) ||
    [[ $output =~ $just_the_deadline ]]; then
    echo "ok   $package $target: $(grep -o 'execs: [0-9]*' <<<"$output" | tail -n 1)"
  else
    printf 'FAIL %s %s\n%s\n' "$package" "$target" "$output"
    failed=1
  fi
done <<<"$targets"
exit "$failed"
