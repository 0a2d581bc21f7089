// Command report reads the output of the benchmarks, lists their times, and holds them against the speed targets.
package main

import (
	"bufio"
	"fmt"
	"io"
	"log"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// figure names one measurement: a benchmark, and the unit of one of its columns.
type figure struct{ benchmark, unit string }

// target bounds a figure, or its ratio to another.
type target struct {
	work     string
	of, over figure
	// Just one of the bounds is set.
	atMost, atLeast float64
}

func timeBy(benchmark, who string) figure { return figure{benchmark + "/by=" + who, "ns/op"} }

// within bounds the time of one contestant by that of another.
func within(work, benchmark, who, other string, times float64) target {
	return target{work: work, of: timeBy(benchmark, who), over: timeBy(benchmark, other), atMost: times}
}

// withinParts is like within for the parts of a benchmark in another package.
func withinParts(work, benchmark, part, other string, times float64) target {
	return target{work: work, of: figure{benchmark + "/" + part, "ns/op"}, over: figure{benchmark + "/" + other, "ns/op"}, atMost: times}
}

func nearHand(work, benchmark string) target {
	return within(work+", time over hand-written", benchmark, "meterwire", "hand", 1.25)
}

func readJSON(work, packet string) target {
	return within(work+" from JSON, time over `encoding/json`", packet+"ReadJSON", "meterwire", "stdlib", 0.5)
}

func faster(work, benchmark, peer string, times float64) target {
	return target{work: work, of: timeBy(benchmark, peer), over: timeBy(benchmark, "meterwire"), atLeast: times}
}

func request(work, shape string) target {
	return target{work: "50 KB C12.19 request of " + work + ", time over `proto.Unmarshal`", of: figure{"DecodeRequest/" + shape, "mean-ratio"}, atMost: 1.3}
}

func runTime(work, packet string) target {
	return within(work+" to JSON at run time, time over generated code", "RunTime/"+packet, "dynamic", "meterwire", 5)
}

var targets = []target{
	nearHand("Daily log decode", "DailyLogDecode"),
	nearHand("Daily log encode", "DailyLogEncode"),
	nearHand("H2O Degree decode", "WaterUsageDecode"),
	nearHand("H2O Degree encode", "WaterUsageEncode"),
	nearHand("Volumeter decode", "KeepAliveDecode"),
	nearHand("Volumeter encode", "KeepAliveEncode"),
	faster("Daily log decode, speed over `binary.Decode`", "DailyLogDecode", "binary", 40),
	faster("Daily log decode, speed over Kaitai", "DailyLogDecode", "kaitai", 60),
	faster("Hayen frame of 421 bytes, speed over hand-written code on sigurn/crc16", "PR7Decode", "hand", 4),
	faster("Daily log to JSON, speed over `encoding/json`", "DailyLogJSON", "stdlib", 3),
	runTime("H2O Degree packet", "WaterUsage"),
	runTime("Daily log", "DailyLog"),
	runTime("Tag list", "TagList"),
	{work: "A tag list of ten times the items at run time, time over the short one", of: timeBy("RunTime/LongTagList", "dynamic"), over: timeBy("RunTime/TagList", "dynamic"), atMost: 12},
	withinParts("H2O Degree packet to lines of readings at run time, time over generated code", "PacketToLines", "run_time", "generated", 5),
	readJSON("H2O Degree packet", "WaterUsage"),
	readJSON("Daily log", "DailyLog"),
	readJSON("Tag list", "TagList"),
	readJSON("Hayen frame", "PR7"),
	within("`ParseUplink`, time over `encoding/json`", "ParseUplink", "meterwire", "stdlib", 0.5),
	within("`meterwire decode` of H2O Degree packets with a spec file, time over built-in", "Command/WaterUsage", "decode-spec", "decode", 3),
	within("`meterwire decode` of daily logs with a spec file, time over built-in", "Command/DailyLog", "decode-spec", "decode", 3),
	within("`meterwire encode` of H2O Degree packets, time over `decode`", "Command/WaterUsage", "encode", "decode", 4),
	within("`meterwire encode` of daily logs, time over `decode`", "Command/DailyLog", "encode", "decode", 4),
	withinParts("M-Bus radio telegram, time over a wired frame with the same records", "Decode", "radio", "wired", 2),
	request("small writes", "small_writes"),
	request("80 operations", "80_operations"),
	request("one write", "one_write"),
	{work: "The same, for the median call, which meets no garbage collection", of: figure{"DecodeRequest/one_write", "median-ratio"}, atMost: 1.3},
	faster("`meterwire decode` stream, speed over a plain program", "Stream", "stdlib", 3),
	{work: "`meterwire decode`, MB resident after ten million lines", of: figure{"TenMillionLines/by=meterwire", "peak-MB"}, atMost: 30},
	withinParts("Generating 1,000 messages, time over 100", "Generate", "messages=1000", "messages=100", 12),
}

func main() {
	results, err := read(os.Stdin)
	if err == nil {
		results.listTimes(os.Stdout)
		err = results.report(os.Stdout, targets)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// samples holds every run's value of each figure.
type samples map[figure][]float64

var resultLine = regexp.MustCompile(`^Benchmark(\S+?)(?:-\d+)?\s+\d+\s+(.*)`)

func read(r io.Reader) (samples, error) {
	results, lines := samples{}, bufio.NewScanner(r)
	for lines.Scan() {
		m := resultLine.FindStringSubmatch(lines.Text())
		if m == nil {
			continue
		}
		for column := range slices.Chunk(strings.Fields(m[2]), 2) {
			value, err := strconv.ParseFloat(column[0], 64)
			if err != nil || len(column) < 2 {
				return nil, fmt.Errorf("not a benchmark result: %q", lines.Text())
			}
			key := figure{m[1], column[1]}
			results[key] = append(results[key], value)
		}
	}
	return results, lines.Err()
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

func (s samples) listTimes(w io.Writer) {
	var rows []string
	for f := range s {
		if f.unit == "ns/op" {
			allocations := ""
			if counts := s[figure{f.benchmark, "allocs/op"}]; counts != nil {
				allocations = fmt.Sprint(median(counts))
			}
			rows = append(rows, fmt.Sprintf("| %s | %.4g | %.4g | %s |\n", f.benchmark, s.typical(f), median(s[f]), allocations))
		}
	}
	slices.Sort(rows)
	fmt.Fprintf(w, "| Benchmark | Best ns | Median ns | Allocations |\n|---|--:|--:|--:|\n%s\n", strings.Join(rows, ""))
}

// typical takes the least of times, because other work on the machine only ever adds to them.
func (s samples) typical(f figure) float64 {
	if f.unit == "ns/op" {
		return slices.Min(s[f])
	}
	return median(s[f])
}

func (s samples) report(w io.Writer, targets []target) error {
	fmt.Fprintln(w, "| Work | Target | Measured | |\n|---|---|---|---|")
	for _, t := range targets {
		if s[t.of] == nil || (t.over != figure{} && s[t.over] == nil) {
			return fmt.Errorf("no results for %q", t.work)
		}
		value := s.typical(t.of)
		if t.over != (figure{}) {
			value /= s.typical(t.over)
		}
		bound, verdict := fmt.Sprintf("at most %g", t.atMost), "met"
		if t.atLeast > 0 {
			bound = fmt.Sprintf("at least %g", t.atLeast)
		}
		if value < t.atLeast || (t.atMost > 0 && value > t.atMost) {
			verdict = "**missed**"
		}
		fmt.Fprintf(w, "| %s | %s | %.3g | %s |\n", t.work, bound, value, verdict)
	}
	return nil
}
