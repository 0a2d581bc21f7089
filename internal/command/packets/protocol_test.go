package packets_test

import (
	"encoding/hex"
	"io/fs"
	"strconv"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/commandtest"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/spec"
)

// The lists of messages are written by hand, so one could miss a message that its spec gains.
func TestProtocolsListTheirMessages(t *testing.T) {
	for _, name := range protocol.Names() {
		session := openSession(t, name)
		listed := map[string]bool{}
		for _, msg := range session.Messages {
			listed[msg.MessageName()] = true
		}
		for _, st := range session.Model.Messages() {
			if st.Message.Direction != model.FreeStanding && !listed[st.Name] {
				t.Errorf("%s lacks %s", name, st.Name)
			}
		}
	}
}

func TestVectorsThroughTheCommand(t *testing.T) {
	for _, name := range []string{"outpour", "h2odegree", "volumeter"} {
		src, err := fs.ReadFile(spec.FS, name+".yaml")
		if err != nil {
			t.Fatal(err)
		}
		loaded, diagnostics := load.Spec(name, src)
		if loaded == nil {
			t.Fatal(diagnostics)
		}
		for _, v := range loaded.Vectors {
			if v.NoBytes {
				continue
			}
			t.Run(name+"/"+v.Name, func(t *testing.T) { checkVector(t, name, loaded, v) })
		}
	}
}

func checkVector(t *testing.T, name string, loaded *model.Spec, v *model.Vector) {
	packet, direction := hex.EncodeToString(v.Bytes), v.Direction
	if v.Message != nil {
		direction = v.Message.Message.Direction
	}
	args := []string{name, packet, "--downlink=" + strconv.FormatBool(direction == model.Downlink)}
	if loaded.Dispatch(direction).ByPort {
		args = append(args, "--port", strconv.Itoa(int(v.Port)))
	}
	explain, decode := append([]string{"explain"}, args...), append([]string{"decode"}, args...)

	if v.Error != model.NoError {
		stdout, stderr, status := commandtest.Run(t, nil, decode...)
		if status != cli.ExitFailure || stdout != "" || !strings.Contains(stderr, v.ErrorField+" at byte ") {
			t.Errorf("decode: exit status %d\n%s%s", status, stdout, stderr)
		}
		if stdout, _, status := commandtest.Run(t, nil, explain...); status != cli.ExitFailure || !strings.Contains(stdout, "^^ ") {
			t.Errorf("explain: exit status %d\n%s", status, stdout)
		}
		return
	}
	line := commandtest.MustRun(t, "", decode...)
	if want := `{"message":"` + v.Message.Name + `","fields":` + v.JSON; !strings.HasPrefix(line, want) {
		t.Errorf("got  %swant %s", line, want)
	}
	// Some good vectors are commands that encode warns of.
	if got, stderr, status := commandtest.Run(t, strings.NewReader(line), "encode", name); got != packet+"\n" || status != cli.ExitOK {
		t.Errorf("came back as %s%s", got, stderr)
	}
	if table := commandtest.MustRun(t, "", explain...); strings.Contains(table, "(not read)") {
		t.Errorf("explain leaves bytes out:\n%s", table)
	}
}
