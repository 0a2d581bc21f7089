// Command plain does what "meterwire decode outpour" does for a stream of daily
// logs, with bufio, binary.Read and encoding/json.
package main

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"log"
	"os"

	"github.com/meterwire/meterwire/internal/testing/bench/reflected"
)

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	type line struct {
		Message string                  `json:"message"`
		Fields  *reflected.DailyLogJSON `json:"fields"`
	}
	in, out := bufio.NewScanner(os.Stdin), bufio.NewWriterSize(os.Stdout, 64<<10)
	encoder := json.NewEncoder(out)
	for in.Scan() {
		packet, err := hex.DecodeString(in.Text())
		if err != nil {
			return err
		}
		var m reflected.DailyLog
		if err := binary.Read(bytes.NewReader(packet), binary.BigEndian, &m); err != nil {
			return err
		}
		if err := encoder.Encode(line{"DailyLog", m.JSON()}); err != nil {
			return err
		}
	}
	return errors.Join(in.Err(), out.Flush())
}
