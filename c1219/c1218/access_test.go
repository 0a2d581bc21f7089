package c1218_test

import (
	"bytes"
	"context"
	"fmt"
	"testing"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/meter"
)

func TestReadAtMost(t *testing.T) {
	pad := func(data []byte, length int) []byte { return append(data, make([]byte, length-len(data))...) }
	// Each is given the result of a meter that cuts a part at the end of the table.
	styles := map[string]func(data []byte, err error, length int) ([]byte, error){
		"cuts": func(data []byte, err error, _ int) ([]byte, error) { return data, err },
		"pads": func(data []byte, _ error, length int) ([]byte, error) { return pad(data, length), nil },
		"pads a part that starts inside": func(data []byte, err error, length int) ([]byte, error) {
			return pad(data, length), err
		},
		"refuses": func(data []byte, _ error, length int) ([]byte, error) {
			if len(data) < length {
				return nil, meter.ErrOperationNotPossible
			}
			return data, nil
		},
		"has no partial reads": func([]byte, error, int) ([]byte, error) { return nil, meter.ErrServiceNotSupported },
	}
	for name, style := range styles {
		quirk := func(m meter.Meter) meter.Meter {
			return quirky{Meter: m, readPartial: func(table meter.Table, offset, length int) ([]byte, error) {
				data, err := m.ReadPartial(context.Background(), table, offset, length)
				return style(data, err, length)
			}}
		}
		for _, packets := range []int{1, 255} {
			if packets == 1 && name == "has no partial reads" {
				continue // nothing gets a large table out of such a meter
			}
			t.Run(fmt.Sprint(name, " packets=", packets), func(t *testing.T) {
				setup{server: c1218.ServerOptions{Packets: packets}, quirk: quirk}.run(t, func(r *rig) {
					for _, tc := range []struct {
						table meter.Table
						limit int
						want  []byte
					}{
						{bigTable, 16, bigData[:16]}, {bigTable, 1200, bigData[:1200]}, {bigTable, 0, nil},
						{tableA, 16, dataA}, {tableA, 4, dataA}, {tableA, 20000, dataA}, {mt(0), 1, []byte{0}},
					} {
						r.fromMeter.inject(nil)
						got, err := r.client.ReadAtMost(r.Context(), tc.table, tc.limit)
						if err != nil || !bytes.Equal(got, tc.want) {
							r.Errorf("%v, limit %d: got %d bytes %.16x, %v", tc.table, tc.limit, len(got), got, err)
						}
						if n := len(r.fromMeter.packets()); n > 10 && name != "has no partial reads" {
							r.Errorf("%v, limit %d: the meter sent %d packets", tc.table, tc.limit, n)
						}
					}
				})
			})
		}
	}
}

func TestReadAtMostTriesAPasswordOnce(t *testing.T) {
	right, _ := c1218.NewPassword([]byte("right"), c1218.PadSpaces)
	wrong, _ := c1218.NewPassword([]byte("wrong"), c1218.PadSpaces)
	setup{client: c1218.ClientOptions{Password: wrong}, server: c1218.ServerOptions{Password: right}}.run(t, func(r *rig) {
		r.wantError(errorOf(r.client.ReadAtMost(r.Context(), tableA, 2)), meter.ErrRejected)
		r.wantServices("20 61 50 51 21")
	})
}
