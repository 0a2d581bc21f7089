package main

import (
	"strings"
	"testing"
)

func TestReportJudgesTheBestTimes(t *testing.T) {
	results, err := read(strings.NewReader(`goos: linux
BenchmarkA/by=meterwire-2  100  20 ns/op  0 allocs/op
BenchmarkA/by=meterwire-2  100  900 ns/op  0 allocs/op
BenchmarkA/by=meterwire-2  100  13 ns/op  0 allocs/op
BenchmarkA/by=hand-2       100  10 ns/op
BenchmarkA/by=peer         100  65 ns/op
`))
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	results.listTimes(&out)
	if err := results.report(&out, []target{nearHand("A", "A"), faster("B", "A", "peer", 5), faster("C", "A", "peer", 6)}); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"| A/by=meterwire | 13 | 20 | 0 |", "| at most 1.25 | 1.3 | **missed** |", "| B | at least 5 | 5 | met |", "| C | at least 6 | 5 | **missed** |"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in:\n%s", want, &out)
		}
	}
	if results.report(&out, []target{faster("D", "A", "absent", 1)}) == nil {
		t.Error("a benchmark that did not run is not reported")
	}
}
