package protocol

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// The keys of a line, which decode writes and encode reads.
const (
	keyMessage    = "message"
	keyFields     = "fields"
	keyPort       = "port"
	keyDevice     = "device"
	keyReceivedAt = "received_at"
	keySimulated  = "simulated"
	keyDuplicate  = "duplicate"
)

var lineKeys = [...]string{keyMessage, keyFields, keyPort, keyDevice, keyReceivedAt, keySimulated, keyDuplicate}

// AppendLine appends the JSON that decode prints for a message, without a line end.
func AppendLine(dst []byte, msg meterwire.Message, from Origin) ([]byte, error) {
	dst = append(dst, `{"`+keyMessage+`":"`...)
	dst = append(dst, msg.MessageName()...)
	dst = append(dst, `","`+keyFields+`":`...)
	dst, err := msg.AppendJSON(dst)
	if err != nil {
		return nil, err
	}
	if from.Port.Present {
		dst = append(dst, `,"`+keyPort+`":`...)
		dst = strconv.AppendUint(dst, uint64(from.Port.Value), 10)
	}
	if from.Device != "" {
		dst = appendString(append(dst, `,"`+keyDevice+`":`...), from.Device)
	}
	if !from.ReceivedAt.IsZero() {
		dst = append(dst, `,"`+keyReceivedAt+`":"`...)
		dst = from.ReceivedAt.UTC().AppendFormat(dst, time.RFC3339Nano)
		dst = append(dst, '"')
	}
	return append(appendMarks(dst, from), '}'), nil
}

func appendMarks(dst []byte, from Origin) []byte {
	for _, mark := range from.marks() {
		dst = append(dst, `,"`+mark+`":true`...)
	}
	return dst
}

// appendString appends text as a JSON string that is safe on a terminal.
func appendString(dst []byte, text string) []byte {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < '-' || r > 'z' || r == '<' || r == '>' || r == '\\' }) {
		return append(append(append(dst, '"'), text...), '"')
	}
	quoted, _ := json.Marshal(text) // a string cannot fail
	return append(dst, printable.Text(string(quoted))...)
}

// line is what encode needs of a line that decode has printed.
type line struct {
	message jsonscan.Value // a string, if it exists
	fields  []byte
	port    Port
	// lacks is "message" or "fields", if the object has just the other.
	lacks string
}

// lineParser reads lines. Each is valid until the parser's next use.
type lineParser struct {
	json     jsonscan.Parser
	envelope []byte
}

// guess saves scanning the fields, which are most of a line, one more time. It takes
// them to end where they do in what decode prints, and parses only what is around them.
// If the fields then read as one JSON value, it has guessed right.
func (p *lineParser) guess(object []byte) (in line, ok bool) {
	const key = `"` + keyFields + `":`
	before, _, found := bytes.Cut(object, []byte(key+"{"))
	if !found {
		return line{}, false
	}
	start, end := len(before)+len(key), bytes.LastIndexByte(object[:len(object)-1], '}')+1
	if end <= start {
		return line{}, false
	}
	p.envelope = append(append(append(p.envelope[:0], object[:start]...), "{}"...), object[end:]...)
	in, err := p.parse(p.envelope)
	if err != nil || !in.message.Exists() || in.message.Parent().Get(keyFields).Offset() != start {
		return line{}, false
	}
	in.fields = object[start:end]
	return in, true
}

// parse takes an object that lacks "message" or "fields" for the fields themselves.
func (p *lineParser) parse(object []byte) (line, error) {
	p.json.MendText = true // bad text is for the message's reader to refuse, which can name the field
	root, err := p.json.Parse(object)
	if err != nil {
		return line{}, fmt.Errorf("invalid JSON: %w", err)
	}
	message, fields := root.Get(keyMessage), root.Get(keyFields)
	switch {
	case !message.Exists() && !fields.Exists():
		return line{fields: object}, nil
	case !message.Exists():
		return line{fields: object, lacks: keyMessage}, nil
	case !fields.Exists():
		return line{fields: object, lacks: keyFields}, nil
	case message.Kind() != jsonscan.String:
		return line{}, errors.New(`"message" must be a string`)
	}
	in := line{message: message, fields: fields.Raw()}
	var seen [len(lineKeys)]bool
	for member := root.First(); member.Exists(); member = member.Next() {
		i := slices.Index(lineKeys[:], string(member.Key()))
		switch {
		case i < 0:
			return line{}, fmt.Errorf(`unknown key %s beside "message" and "fields"`, printable.Quote(string(member.Key())))
		case seen[i]:
			return line{}, fmt.Errorf("the key %q is repeated", lineKeys[i])
		case lineKeys[i] == keyPort:
			if in.port, err = parsePort(string(member.Raw())); err != nil {
				return line{}, fmt.Errorf(`"port": %w`, err)
			}
		}
		seen[i] = true
	}
	return in, nil
}
