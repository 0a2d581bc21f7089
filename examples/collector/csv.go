package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"time"

	"github.com/meterwire/meterwire"
)

const csvHeader = "device,time,channel,quantity,value,unit,kind,interval_seconds,auxiliary\n"

func writeCSV(w io.Writer, readings []meterwire.Reading) error {
	rows := make([][]string, len(readings))
	for i, r := range readings {
		var at, seconds, auxiliary string
		if !r.Time.IsZero() {
			at = r.Time.Format(time.RFC3339Nano)
		}
		if r.Interval != 0 {
			seconds = decimal(float64(r.Interval.Microseconds()) / 1e6)
		}
		if r.Auxiliary {
			auxiliary = "true"
		}
		rows[i] = []string{
			safeText(r.Device), at, safeText(r.Channel), safeText(string(r.Quantity)), decimal(r.Value),
			safeText(string(r.Unit)), string(r.Kind), seconds, auxiliary,
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

var (
	// Control characters, and those that break lines or change the direction of text.
	unprintable = regexp.MustCompile(`[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]`)
	// In many locales a spreadsheet starts a new cell after a semicolon.
	formula = regexp.MustCompile(`(^|;)([ "]*[-=+@＝＋－＠])`)
)

// safeText keeps text from acting on a terminal or in a spreadsheet.
func safeText(text string) string {
	text = unprintable.ReplaceAllStringFunc(text, func(c string) string { return fmt.Sprintf(`\u%04x`, []rune(c)[0]) })
	return formula.ReplaceAllString(text, "$1'$2")
}
