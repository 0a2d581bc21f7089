package executor

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/meterwire/meterwire/internal/text/atomicfile"
)

// Store keeps the state of one [Endpoint] across restarts. The bytes carry their
// own format version. Calls come one at a time.
type Store interface {
	// Load returns what was saved last, or nil if nothing ever was.
	Load() ([]byte, error)
	// Save replaces the state. Even if power fails, Load then gives the old one or the new.
	Save(state []byte) error
}

// MemoryStore is a [Store] that lasts as long as the process. The zero value is empty.
type MemoryStore struct {
	mu    sync.Mutex
	state []byte
}

// Load returns a copy of the state.
func (s *MemoryStore) Load() ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return bytes.Clone(s.state), nil
}

// Save keeps a copy of state.
func (s *MemoryStore) Save(state []byte) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.state = bytes.Clone(state)
	return nil
}

// DirStore is a [Store] in the directory that it names, which is made when first
// needed. Only its owner can read the file, as a program may write passwords. Give
// each endpoint a directory of its own.
type DirStore string

// maxStateSize is several times a full request, response and transfer together.
const maxStateSize = 8 << 20

func (d DirStore) path() string { return filepath.Join(string(d), "endpoint.json") }

// Load reads the state's file.
func (d DirStore) Load() ([]byte, error) {
	file, err := os.Open(d.path())
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	defer file.Close()
	state, err := io.ReadAll(io.LimitReader(file, maxStateSize+1))
	if len(state) > maxStateSize {
		return nil, fmt.Errorf("%s: larger than %d MiB", d.path(), maxStateSize>>20)
	}
	return state, err
}

// Save replaces the state's file in one step, and waits until it is on disk.
func (d DirStore) Save(state []byte) error {
	if err := os.MkdirAll(string(d), 0o700); err != nil {
		return err
	}
	return atomicfile.Write(d.path(), state, 0o600)
}
