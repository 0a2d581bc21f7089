package c12cmd

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/textin"
)

const passwordVariable = "METERWIRE_PASSWORD"

// passwordFlags say where a meter's password is and how to read it. No flag takes
// the password itself, since other users can see a command's arguments.
type passwordFlags struct {
	file              string
	encoding, padding *cli.Choice
}

func addPasswordFlags(flags *pflag.FlagSet, fileUsage string) *passwordFlags {
	f := &passwordFlags{encoding: cli.NewChoice("text", "hex"), padding: cli.NewChoice("zeros", "spaces")}
	flags.StringVar(&f.file, "password-file", "", fileUsage)
	flags.Var(f.encoding, "password-encoding", "how the password is written")
	flags.Var(f.padding, "password-padding", "what fills a password up to 20 bytes")
	return f
}

// password returns the one in the file, or else fallback. Its errors quote
// neither, nor the file's name, where a password may have been typed by mistake.
func (f *passwordFlags) password(fallback string) (c1218.Password, error) {
	text, source := fallback, passwordVariable
	if f.file != "" {
		var err error
		source = "--password-file"
		if text, err = readPasswordFile(f.file); err != nil {
			var withName *fs.PathError
			if errors.As(err, &withName) {
				err = withName.Err
			}
			return c1218.Password{}, fmt.Errorf("%s: %w", source, err)
		}
	}
	if text == "" {
		return c1218.Password{}, nil
	}
	secret := []byte(text)
	if f.encoding.Value == "hex" {
		var err error
		if secret, err = hex.DecodeString(strings.Join(strings.Fields(text), "")); err != nil {
			return c1218.Password{}, fmt.Errorf("%s: the password is not pairs of hex digits", source)
		}
	}
	padding := c1218.PadZeros
	if f.padding.Value == "spaces" {
		padding = c1218.PadSpaces
	}
	password, err := c1218.NewPassword(secret, padding)
	if err != nil {
		return password, fmt.Errorf("%s: %w", source, err)
	}
	return password, nil
}

// readPasswordFile returns the file's one line. Spaces belong to the password.
func readPasswordFile(path string) (string, error) {
	const limit = 1024
	data, err := cli.ReadFileStart(path, limit+1)
	if err != nil {
		return "", err
	}
	if len(data) > limit {
		return "", errors.New("the file is too long to be a password")
	}
	if data, err = textin.Decode(data); err != nil {
		return "", errors.New("the file is not text; write a binary password in hex, with --password-encoding hex")
	}
	line := strings.Trim(string(data), "\n")
	if line == "" || strings.Contains(line, "\n") {
		return "", errors.New("the file must have one line")
	}
	return line, nil
}
