package viewer

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/internal/command/protocol"
)

func TestFollowsTheSpecAndItsImports(t *testing.T) {
	const (
		main = "meterwire: 1\npackage: gas\nimport: head.yaml\nmessages:\n  Report: {fields: [{name: head, type: Head}]}\n" +
			"vectors:\n  - {name: one, source: constructed, message: Report, hex: 'ff', value: {head: {serial: 255}}}\n"
		head = "meterwire: 1\nstructs:\n  Head: {fields: [{name: serial, type: u8}]}\n"
	)
	dir := t.TempDir()
	path := write(t, dir, "gas.yaml", main)
	c := start(t, path)
	expect := func(stale bool, fault, serial string) description {
		t.Helper()
		d := c.describe()
		if d.Stale != stale || d.Usable != (serial != "") || (d.Diagnostics.Errors == 0) != (fault == "") {
			t.Fatalf("%+v", d)
		}
		if fault != "" {
			c.contains(d.Diagnostics.List[0].Message, fault)
		}
		if serial != "" {
			c.contains(c.row(c.packet(nil, "ff"), "head.serial").Value, serial)
		}
		return d
	}

	expect(false, "head.yaml", "") // broken from the start
	_, refused := try[packetView](c, "packet", nil, "ff")
	c.contains(refused, "the spec has errors")
	write(t, dir, "head.yaml", head)
	good := expect(false, "", "255")
	if status, _, _ := c.send(http.MethodGet, "api/protocol?"+url.Values{"protocol": {path}, "version": {good.Version}}.Encode(), nil); status != http.StatusNoContent {
		t.Errorf("with nothing changed, status %d", status)
	}

	write(t, dir, "head.yaml", strings.Replace(head, "u8", "u7", 1))
	got := expect(true, `unknown type "u7"`, "255").Diagnostics.List[0]
	if !strings.HasSuffix(got.Place, "head.yaml:3:40") || got.Before != "  Head: {fields: [{name: serial, type: " || got.After != "u7}]}" {
		t.Errorf("%+v", got)
	}
	write(t, dir, "head.yaml", strings.Replace(head, "u8", "i8", 1))
	expect(false, `vector "one"`, "-1")

	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	expect(true, "gas.yaml", "-1")
	if err := os.Rename(write(t, dir, "gas.yaml~", strings.Replace(main, "255", "-1", 1)), path); err != nil {
		t.Fatal(err)
	}
	expect(false, "", "-1")
	if files, _ := filepath.Glob(filepath.Join(dir, "*")); len(files) != 2 {
		t.Errorf("the folder has %q", files)
	}
}

func TestCommandLineGivesTheFirstChoices(t *testing.T) {
	c := start(t, "h2odegree", "--port", "212", "--liters-per-pulse", "1=10", "--liters-per-pulse", "2=5")
	if diff := cmp.Diff(choices{keyPort: "212", keyMessage: "", "flag.liters-per-pulse": "1=10,2=5"}, c.describe().Given); diff != "" {
		t.Error(diff)
	}
	if given := c.about("hayen").describe().Given; len(given) != 0 {
		t.Errorf("another protocol is given %v", given)
	}
	c.contains(start(t, kindsSpec, "--param", "factor=2.5").describe().Given["param.factor"], "2.5")
	c.contains(start(t, "--sensor-type", "dn25").about("volumeter").describe().Given["flag.sensor-type"], "dn25")
}

func TestFilesOfTheCommandLineApply(t *testing.T) {
	const examples = "../testdata/examples/"
	telegram := read(t, examples+"radio.txt")
	with, without := start(t, "mbus", "--keys", examples+"keys.csv").packet(nil, telegram), start(t, "mbus").packet(nil, telegram)
	if !strings.Contains(with.Title, "decrypted") || with.Readings[0].Value != "1234567" || without.Warning == "" {
		t.Errorf("with the key: %+v\nwithout: %+v", with, without)
	}
}

func TestVectorsOfBuiltInProtocolsShowAsTheySay(t *testing.T) {
	all := start(t)
	for _, name := range protocol.Names() {
		c := all.about(name)
		d := c.describe()
		if len(d.Examples) == 0 {
			t.Errorf("%s has no examples", name)
		}
		for _, e := range d.Examples {
			if got := c.packet(e.Choices, `"`+e.Hex+`"`); got.Title == "" || (got.Problem != "") != e.Bad {
				t.Errorf("%s, %s: %s: %q", name, e.Name, got.Title, got.Problem)
			}
			for key, value := range e.Choices {
				if value != "" && key != keyMessage && !slices.ContainsFunc(d.Controls, func(c control) bool { return c.Key == key }) {
					t.Errorf("%s, %s: there is no control for %s", name, e.Name, key)
				}
			}
		}
	}
}
