package simulator

import (
	"bufio"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/meterwire/meterwire/internal/text/textin"
)

const (
	maxScriptLine = 1 << 20 // room for the longest firmware upgrade
	maxScriptWait = 3660 * day
)

// Script is a list of things that happen to a unit, one on each line:
//
//	wait N        N seconds pass with no water
//	command HEX   a command is queued
//	hours V...    24 storage hours pass, with these volumes in millilitres
//
// They are [Unit.Advance], [Unit.QueuePacket] and [Unit.Pump]. Empty lines are
// skipped, and # starts a comment.
type Script struct {
	steps []step
}

type step func(*Unit) []Uplink

// ParseScript reads a whole script, in UTF-8 or UTF-16. The error for a bad line
// starts with its number.
func ParseScript(r io.Reader) (*Script, error) {
	var script Script
	lines := bufio.NewScanner(textin.NewReader(r))
	lines.Buffer(nil, maxScriptLine)
	number := 1
	for ; lines.Scan(); number++ {
		text, _, _ := strings.Cut(lines.Text(), "#")
		words := strings.Fields(text)
		if len(words) == 0 {
			continue
		}
		step, err := parseStep(words[0], words[1:])
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
		script.steps = append(script.steps, step)
	}
	if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		return nil, fmt.Errorf("line %d: longer than %d bytes", number, maxScriptLine)
	} else if err != nil {
		return nil, err
	}
	return &script, nil
}

func parseStep(verb string, args []string) (step, error) {
	switch strings.ToLower(verb) {
	case "wait":
		return parseWait(strings.Join(args, " "))
	case "command":
		return parseCommand(strings.Join(args, ""))
	case "hours":
		return parseHours(args)
	}
	return nil, fmt.Errorf("want wait, command or hours, not %.40q", verb)
}

func parseWait(text string) (step, error) {
	seconds, err := strconv.ParseInt(text, 10, 64)
	if err != nil || seconds < 0 || seconds > maxScriptWait {
		return nil, fmt.Errorf("wait needs a whole number of seconds from 0 to %d, not %.40q", maxScriptWait, text)
	}
	return func(u *Unit) []Uplink { return u.Advance(time.Duration(seconds) * time.Second) }, nil
}

func parseCommand(text string) (step, error) {
	packet, err := hex.DecodeString(text)
	if err != nil || len(packet) == 0 {
		return nil, fmt.Errorf("command needs pairs of hex digits, such as 050001, not %.40q", text)
	}
	return func(u *Unit) []Uplink {
		u.QueuePacket(packet)
		return nil
	}, nil
}

func parseHours(args []string) (step, error) {
	var volumes [hoursPerDay]uint32
	if len(args) != len(volumes) {
		return nil, fmt.Errorf("hours needs %d volumes with spaces between them, not %d", len(volumes), len(args))
	}
	for i, text := range args {
		volume, err := strconv.ParseUint(text, 10, 32)
		if err != nil {
			return nil, fmt.Errorf("volume %d must be a whole number of millilitres from 0 to %d, not %.40q", i+1, uint32(math.MaxUint32), text)
		}
		volumes[i] = uint32(volume)
	}
	return func(u *Unit) []Uplink { return u.Pump(volumes[:]...) }, nil
}

// Run plays the script to a unit as its uplinks are asked for.
func (s *Script) Run(u *Unit) iter.Seq[Uplink] {
	return func(yield func(Uplink) bool) {
		for _, step := range s.steps {
			for _, uplink := range step(u) {
				if !yield(uplink) {
					return
				}
			}
		}
	}
}
