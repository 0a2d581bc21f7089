package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"os"
	"sync"

	"github.com/meterwire/meterwire"
)

// store appends readings to a file that no other process writes.
type store struct {
	mu   sync.Mutex
	file *os.File
}

func openStore(path string) (*store, error) {
	// Not O_APPEND, which on Windows forbids the truncation in Append.
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o640)
	if err != nil {
		return nil, err
	}
	if err := endLastLine(file); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &store{file: file}, nil
}

// endLastLine keeps a line that a crash cut short from spoiling the next one.
func endLastLine(file *os.File) error {
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil || size == 0 {
		return err
	}
	var last [1]byte
	if _, err := file.ReadAt(last[:], size-1); err != nil || last[0] == '\n' {
		return err
	}
	_, err = file.WriteString("\n")
	return err
}

// Append returns once the readings are on disk. After an error none of them is in
// the file, so the sender's retry does not repeat any.
func (s *store) Append(readings []meterwire.Reading) error {
	var lines bytes.Buffer
	encoder := json.NewEncoder(&lines)
	for _, reading := range readings {
		if err := encoder.Encode(reading); err != nil {
			return err
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	size, err := s.file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	if _, err = s.file.Write(lines.Bytes()); err == nil {
		err = s.file.Sync()
	}
	if err != nil {
		return errors.Join(err, s.file.Truncate(size))
	}
	return nil
}

func (s *store) Close() error { return s.file.Close() }
