package c12cmd

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/internal/command/input"
	"github.com/meterwire/meterwire/internal/text/records"
	"github.com/meterwire/meterwire/internal/text/textin"
)

// loadResponses reads a file with a response on each line. It returns the good ones even with an error.
func loadResponses(cmd *cobra.Command, path, profileFile string) (responses []*c1219.Response, err error) {
	profile, err := loadProfile(profileFile)
	if err != nil {
		return nil, err
	}
	in := cmd.InOrStdin()
	if path == "-" {
		path = "standard input"
	} else {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		in = file
	}
	for record, readErr := range records.Split(textin.NewReader(in)) {
		if readErr != nil {
			return responses, errors.Join(err, fmt.Errorf("%s: %w", path, readErr))
		}
		response := new(c1219.Response)
		if fault := parseResponse(response, record, profile); fault != nil {
			err = errors.Join(err, fmt.Errorf("%s, %s: %w", path, record.Place(), fault))
			continue
		}
		responses = append(responses, response)
	}
	if len(responses) == 0 && err == nil {
		err = fmt.Errorf("%s holds no response", path)
	}
	return responses, err
}

func parseResponse(into *c1219.Response, record records.Record, profile c1219.Profile) error {
	if record.Err != nil {
		return record.Err
	}
	if !record.IsJSON {
		packet, _, err := input.AppendPayload(nil, record.Text, input.Auto)
		if err != nil {
			return err
		}
		return into.UnmarshalWith(packet, profile)
	}
	var line struct {
		Message string
		Fields  json.RawMessage
	}
	if err := json.Unmarshal(record.Text, &line); err != nil {
		return err
	}
	if line.Message != into.MessageName() || line.Fields == nil {
		return errors.New(`want a line as "decode c1219" prints it, with the message Response and its fields`)
	}
	return into.UnmarshalJSON(line.Fields)
}
