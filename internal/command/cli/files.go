package cli

import (
	"io"
	"os"
)

// ReadFileStart returns at most limit bytes of a file.
func ReadFileStart(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit))
}
