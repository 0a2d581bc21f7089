package meter_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/c1219/meter"
)

func Example() {
	var table meter.Table
	if err := table.UnmarshalText([]byte("MT67")); err != nil {
		fmt.Println(err)
	}
	id, _ := table.ID()
	fmt.Println(table, "is", id, "on the wire")

	// An error from a Meter tells a refusal from a broken link.
	err := fmt.Errorf("read %v: %w", table, meter.ErrInsufficientSecurity)
	var code meter.ResponseCode
	if errors.As(err, &code) {
		fmt.Printf("code %d: %v\n", code, err)
	}
	// Output:
	// MT67 is 2115 on the wire
	// code 3: read MT67: meter answered isc (insufficient security clearance)
}

func TestNumberNeverSpillsIntoTheManufacturerBit(t *testing.T) {
	if id, err := meter.StandardTable(2048).ID(); err == nil {
		t.Errorf("ST2048 has id %d", id)
	}
	if id, err := meter.ManufacturerProcedure(2048).ID(); err == nil {
		t.Errorf("MP2048 has id %d", id)
	}
	if id, err := meter.ManufacturerProcedure(2047).ID(); id != 4095 || err != nil {
		t.Errorf("MP2047 has id %d, %v", id, err)
	}
}

func TestTextForm(t *testing.T) {
	for text, want := range map[string]meter.Table{"ST0": {}, "st010": {Number: 10}, "MT2047": {Manufacturer: true, Number: 2047}} {
		var got meter.Table
		if err := got.UnmarshalText([]byte(text)); err != nil || got != want {
			t.Errorf("%s = %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "1", "123", "ST", "SP1", "ST-1", "ST+1", "ST2048", "ST0x1"} {
		var got meter.Table
		if err := got.UnmarshalText([]byte(text)); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func TestErrors(t *testing.T) {
	for want, err := range map[string]error{
		"meter answered with response code 77": meter.ResponseCode(77),
		"procedure SP10: bad parameter":        &meter.ProcedureError{Procedure: meter.StandardProcedure(10), Result: 2},
		"procedure SP0: result 9":              &meter.ProcedureError{Result: 9},
		"meter link: EOF":                      &meter.LinkError{Err: io.EOF},
	} {
		if err.Error() != want {
			t.Errorf("got %q, want %q", err, want)
		}
	}
	if !errors.Is(&meter.LinkError{Err: io.EOF}, io.EOF) {
		t.Error("a LinkError hides its cause")
	}
}

func FuzzProcedureText(f *testing.F) {
	f.Add("mp012")
	f.Fuzz(func(t *testing.T, text string) {
		var first, second meter.Procedure
		if first.UnmarshalText([]byte(text)) != nil {
			return
		}
		out, err := first.MarshalText()
		if err != nil || second.UnmarshalText(out) != nil || first != second || !strings.EqualFold(string(out[:2]), text[:2]) {
			t.Fatalf("%q became %q, %v", text, out, err)
		}
	})
}
