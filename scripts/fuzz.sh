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

# The listing has each package's targets, and then its "ok" line.
listing=$(go test -list '^Fuzz' ./...)
targets=$(awk '/^Fuzz/ { found[n++] = $1 } /^ok/ { for (i = 0; i < n; i++) print $2, found[i]; n = 0 }' <<<"$listing" |
  grep -E -- "${2:-.}") || { echo "no fuzz target found" >&2; exit 1; }
count=$(($(wc -l <<<"$targets")))
each=$(($1 * 1000 / count + 1))
echo "$count fuzz targets, $each ms each"

work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
failed=0 built=""
while read -r package target; do
  # Each package is linked once, where go test -fuzz would do it for every target.
  if [[ $package != "$built" ]]; then
    go test -c -fuzz . -o "$work/fuzz.test" "$package"
    built=$package folder=$(go list -f '{{.Dir}}' "$package")
  fi
  if output=$(cd "$folder" && "$work/fuzz.test" -test.run '^$' -test.fuzz "^$target\$" -test.fuzztime "${each}ms" \
    -test.fuzzminimizetime 20x -test.fuzzcachedir "$(go env GOCACHE)/fuzz/$package" 2>&1 </dev/null); then
    echo "ok   $package $target: $(grep -o 'execs: [0-9]*' <<<"$output" | tail -n 1)"
  else
    printf 'FAIL %s %s\n%s\n' "$package" "$target" "$output"
    failed=1
  fi
done <<<"$targets"
exit "$failed"
