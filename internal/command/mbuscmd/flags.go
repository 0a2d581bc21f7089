package mbuscmd

import (
	"time"
	_ "time/tzdata" // for --time-zone where the system has no zone files, as on Windows

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/command/cli"
)

// MeterFlags are --keys and --time-zone, for any protocol that carries M-Bus data.
type MeterFlags struct{ keys, zone *pflag.Flag }

// AddMeterFlags declares --keys in one set and --time-zone in the other, which may be the same.
func AddMeterFlags(forKeys, forZone *pflag.FlagSet) MeterFlags {
	forKeys.String("keys", "", "a CSV `file` with the columns device and key, for M-Bus meters that encrypt")
	forZone.String("time-zone", "", "the `zone` of M-Bus meters' clocks, such as Europe/Berlin or +01:00; with it, stored values become readings")
	return MeterFlags{forKeys.Lookup("keys"), forZone.Lookup("time-zone")}
}

// Open reads the key file. The zone is nil if none was given.
func (f MeterFlags) Open() (decoder *mbus.Decoder, zone *time.Location, err error) {
	decoder = new(mbus.Decoder)
	if f.zone.Changed {
		if zone, err = mbus.ParseZone(f.zone.Value.String()); err != nil {
			return nil, nil, cli.Usagef("--time-zone: %w", err)
		}
	}
	if f.keys.Changed {
		keys, err := loadKeys(f.keys.Value.String())
		if err != nil {
			return nil, nil, cli.Usagef("%w", err)
		}
		decoder.Keys = keys.lookUp
	}
	return decoder, zone, nil
}
