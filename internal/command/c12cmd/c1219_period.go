package c12cmd

import (
	"time"
	_ "time/tzdata" // for --time-zone where the system has no zone files, as on Windows

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/c1219/readout"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/yamlfile"
)

// periodFlags say how much of the load profile is wanted.
type periodFlags struct {
	zone, since string
	loadProfile bool
}

func addPeriodFlags(flags *pflag.FlagSet) *periodFlags {
	f := new(periodFlags)
	flags.StringVar(&f.zone, "time-zone", "", "the `zone` of a meter that keeps local time, such as America/Chicago, -06:00 or UTC")
	flags.BoolVar(&f.loadProfile, "load-profile", false, "read the load profile too")
	flags.StringVar(&f.since, "since", "", "read the load profile from this `time`: RFC 3339, a date in --time-zone, or as long ago as 48h")
	return f
}

func (f *periodFlags) apply(options *readout.Options, now time.Time) (err error) {
	if options.Zone, err = parseZone(f.zone); err != nil {
		return err
	}
	if options.LoadProfile = f.loadProfile || f.since != ""; f.since == "" {
		return nil
	}
	ago, notDuration := time.ParseDuration(f.since)
	date, notDate := time.Parse(time.DateOnly, f.since)
	seconds, notTime := yamlfile.ParseUnixTime(f.since)
	switch {
	case notDuration == nil && ago > 0:
		options.Since = now.Add(-ago)
	case notDate == nil && options.Zone == nil:
		return cli.Usagef("--since %s needs --time-zone, to say when that day starts", f.since)
	case notDate == nil:
		options.Since = time.Date(date.Year(), date.Month(), date.Day(), 0, 0, 0, 0, options.Zone)
	case notTime == nil && seconds > 1e8: // a small number is rather of days or hours
		options.Since = time.Unix(int64(seconds), 0)
	default:
		return cli.Usagef("--since %s: want a time such as 2027-01-31T02:00:00Z, a date such as 2027-01-31, or hours such as 48h", printable.Quote(f.since))
	}
	return nil
}

// parseZone reads --time-zone, and returns nil if it is not given.
func parseZone(text string) (*time.Location, error) {
	if text == "" {
		return nil, nil
	}
	zone, err := mbus.ParseZone(text)
	if err != nil {
		return nil, cli.Usagef("--time-zone %s: %w", printable.Quote(text), err)
	}
	return zone, nil
}
