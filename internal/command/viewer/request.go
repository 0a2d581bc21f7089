package viewer

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/internal/command/input"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// choices say how to read an input, as the flags of decode do. A request has them in its query.
type choices map[string]string

// The keys of choices. An empty value is no choice.
const (
	keyPort       = "port"
	keyDownlink   = "downlink"
	keyMessage    = "message"
	keyInput      = "input"
	keyReceivedAt = "received_at"
	paramPrefix   = "param." // before a spec's parameter or setting
	flagPrefix    = "flag."  // before a protocol's own flag

	// checked is the value of a check box.
	checked = "true"
)

// request is one question from the page, with a session of its own.
type request struct {
	version *version
	session *protocol.Session
	chosen  protocol.Choices
	// receivedAt is for the packets that bring no time.
	receivedAt time.Time
	query      url.Values
	body       io.Reader
}

func (c *catalog) open(query url.Values, body io.Reader) (*request, error) {
	v, err := c.find(query.Get("protocol"))
	if err != nil {
		return nil, err
	}
	if v.codec == nil {
		return nil, errors.New("the spec has errors")
	}
	q, err := c.openVersion(v, query, body)
	if err != nil {
		return nil, err
	}
	return q, q.session.PrepareToDecode()
}

func (c *catalog) openVersion(v *version, query url.Values, body io.Reader) (*request, error) {
	q := &request{version: v, query: query, body: body, chosen: protocol.Choices{Own: map[string][]string{}}}
	for name, values := range c.given.Own {
		if f := ownFlag(v.protocol, name); f != nil && namesFile(f) {
			q.chosen.Own[name] = values
		}
	}
	for _, key := range slices.Sorted(maps.Keys(query)) {
		if value := strings.TrimSpace(query.Get(key)); value != "" {
			if err := q.choose(key, value); err != nil {
				return nil, err
			}
		}
	}
	var err error
	q.session, err = v.protocol.OpenWith(v.codec.Spec, q.chosen)
	return q, err
}

func (q *request) choose(key, value string) (err error) {
	param, isParam := strings.CutPrefix(key, paramPrefix)
	flag, isFlag := strings.CutPrefix(key, flagPrefix)
	switch {
	case isParam:
		q.chosen.Params = append(q.chosen.Params, param+"="+value)
	case isFlag:
		if !pageMaySet(q.version.protocol, flag) {
			return fmt.Errorf("the page cannot set %s", printable.Quote(flag))
		}
		q.chosen.Own[flag] = []string{value}
	case key == keyPort:
		port, err := strconv.ParseUint(value, 10, 8)
		if err != nil {
			return errors.New("--port must be a number from 0 to 255")
		}
		q.chosen.Port = protocol.Port{Value: uint8(port), Present: true}
	case key == keyDownlink:
		q.chosen.Downlink = value == checked
	case key == keyMessage:
		q.chosen.Message = value
	case key == keyInput && !slices.Contains([]string{input.Hex, input.Base64, input.Raw}, value):
		return errors.New("--input must be hex, base64 or raw")
	case key == keyReceivedAt:
		if q.receivedAt, err = time.Parse(time.RFC3339, value); err != nil {
			return errors.New("write the time of reception with its zone, such as 2025-06-01T08:00:00Z")
		}
	}
	return nil
}

func (q *request) encoding() string {
	return cmp.Or(strings.TrimSpace(q.query.Get(keyInput)), input.Auto)
}

// number returns a count or an index from the query, or -1.
func (q *request) number(key string) int {
	if n, err := strconv.Atoi(q.query.Get(key)); err == nil && n >= 0 {
		return n
	}
	return -1
}

// givenChoices returns those of the command line. The page uses the ones that it has a control for.
func (c *catalog) givenChoices(v *version) choices {
	given := choices{}
	if c.first != "" && c.first != v.name {
		return given
	}
	for name, values := range c.given.Own {
		if v.codec != nil && pageMaySet(v.protocol, name) {
			given[flagPrefix+name] = strings.Join(values, ",")
		}
	}
	given[keyMessage] = c.given.Message
	if c.given.Port.Present {
		given[keyPort] = strconv.Itoa(int(c.given.Port.Value))
	}
	if c.given.Downlink {
		given[keyDownlink] = checked
	}
	for _, setting := range c.given.Params {
		name, value, _ := strings.Cut(setting, "=")
		given[paramPrefix+name] = value
	}
	return given
}

func pageMaySet(p protocol.Protocol, flag string) bool {
	f := ownFlag(p, flag)
	return f != nil && !namesFile(f)
}

func ownFlag(p protocol.Protocol, name string) *pflag.Flag {
	for _, f := range p.OwnFlags() {
		if f.Name == name {
			return f
		}
	}
	return nil
}

// namesFile reports whether a flag would make the server read a file. Only the command line may set those.
func namesFile(f *pflag.Flag) bool {
	valueName, _ := pflag.UnquoteUsage(f)
	return slices.Contains([]string{"file", "dir", "path"}, strings.ToLower(valueName))
}
