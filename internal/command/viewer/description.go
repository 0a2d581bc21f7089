package viewer

import (
	"encoding/hex"
	"math/big"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// description is all that the page needs to know of a protocol.
type description struct {
	Name    string `json:"name"`
	Version string `json:"version"`
	IsFile  bool   `json:"isFile"`
	// Usable means that packets can be decoded, and Stale that an earlier version of the spec does that.
	Usable      bool        `json:"usable"`
	Stale       bool        `json:"stale"`
	Diagnostics diagnostics `json:"diagnostics"`
	Controls    []control   `json:"controls,omitempty"`
	// Given has the choices of the command line.
	Given    choices   `json:"given"`
	Examples []example `json:"examples,omitempty"`
}

// example is a vector, as the input and choices that show it.
type example struct {
	Name    string  `json:"name"`
	Group   string  `json:"group"`
	Source  string  `json:"source"`
	Hex     string  `json:"hex"`
	Bad     bool    `json:"bad"`
	Choices choices `json:"choices"`
}

func (c *catalog) describe(v *version) (*description, error) {
	d := &description{
		Name: v.name, Version: v.id, IsFile: v.isFile, Usable: v.codec != nil, Stale: v.stale,
		Diagnostics: v.diagnostics, Given: c.givenChoices(v),
	}
	if v.codec == nil {
		return d, nil
	}
	q, err := c.openVersion(v, url.Values{}, nil)
	if err != nil {
		return nil, err
	}
	d.Controls = q.controls()
	for _, vector := range v.codec.Spec.Vectors {
		if chosen, ok := q.choicesFor(vector); ok {
			e := example{
				Name: printable.Text(vector.Name), Group: vector.Direction.Title(), Source: printable.Text(vector.Source),
				Hex: hex.EncodeToString(vector.Bytes), Bad: vector.Error != model.NoError, Choices: chosen,
			}
			if vector.Message != nil {
				e.Group = vector.Message.Name
			}
			d.Examples = append(d.Examples, e)
		}
	}
	return d, nil
}

// choicesFor returns false for a vector that the page cannot show.
func (q *request) choicesFor(v *model.Vector) (choices, bool) {
	spec := q.session.Model
	chosen := choices{keyPort: "", keyDownlink: "", keyMessage: "", keyInput: "", keyReceivedAt: timeText(v.ReceivedAt)}
	if d := spec.Dispatch(v.Direction); d != nil && d.ByPort {
		chosen[keyPort] = strconv.Itoa(int(v.Port))
	}
	named := v.Message != nil && slices.Contains(q.messageNames(), v.Message.Name)
	if named && (v.Direction == model.FreeStanding || v.Error != model.NoError) {
		chosen[keyMessage] = v.Message.Name
	}
	if v.Direction == model.Downlink || v.Message != nil && !named && decodes(q.session.Downlink, v) {
		chosen[keyDownlink] = checked
	}
	for _, p := range spec.Params {
		switch key := q.keyOf(p.Name); {
		case p == spec.PortParam():
			if port := v.Params[p]; port != 0 {
				chosen[keyPort] = strconv.Itoa(int(port))
			}
		case key == "" && v.Params[p] != 0:
			return nil, false
		case key == "":
		case v.Params[p] == 0:
			chosen[key] = ""
		default:
			chosen[key] = paramText(p.Type, v.Params[p])
		}
	}
	for _, s := range spec.Settings {
		if value, given := v.Settings[s]; given && q.version.isFile {
			chosen[paramPrefix+s.Name] = settingText(s, value)
		}
	}
	return chosen, !v.NoBytes
}

// decodes tells the direction of a packet where the spec has only the frame around the codec's messages.
func decodes(dispatch protocol.Dispatcher, v *model.Vector) bool {
	if dispatch == nil {
		return false
	}
	_, err := dispatch(v.Port, v.Bytes)
	return err == nil
}

// keyOf returns the choice that sets a parameter of the spec, or "" if there is none.
func (q *request) keyOf(param string) string {
	switch {
	case q.version.isFile:
		return paramPrefix + param
	case pageMaySet(q.version.protocol, param):
		return flagPrefix + param
	}
	return ""
}

// paramText writes a value as a spec would.
func paramText(t *model.Int, raw uint32) string {
	if t.Bool {
		return strconv.FormatBool(raw != 0)
	}
	if name := describe.EnumName(t.Enum, big.NewInt(int64(raw))); name != "" {
		return name
	}
	return strconv.FormatUint(uint64(raw), 10)
}

func settingText(s *model.Setting, value float64) string {
	if s.Type != nil {
		return paramText(s.Type, uint32(value))
	}
	return numberText(value)
}

// timeText is empty for a time that is not known.
func timeText(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format(time.RFC3339Nano)
}
