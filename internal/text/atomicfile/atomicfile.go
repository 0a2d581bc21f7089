// Package atomicfile replaces a file so that a reader, or the next start after a
// crash, finds either all of the old content or all of the new.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

var errNotRegular = errors.New("not a regular file")

// Write replaces the file at path with data, and waits until that is on disk.
//
// As with [os.WriteFile], a new file gets perm less the umask, an existing one
// keeps its permissions, and a symbolic link to a file is followed. An error is
// an [*fs.PathError] that names path.
func Write(path string, data []byte, perm fs.FileMode) error {
	if err := replace(path, data, perm); err != nil {
		// The name of the temporary file would mean nothing to a user.
		if cause := errors.Unwrap(err); cause != nil {
			err = cause
		}
		return &fs.PathError{Op: "write", Path: path, Err: err}
	}
	return nil
}

func replace(path string, data []byte, perm fs.FileMode) error {
	old, err := os.Stat(path)
	exists := err == nil
	switch {
	case !exists && !errors.Is(err, fs.ErrNotExist):
		return err
	case exists && !old.Mode().IsRegular():
		return errNotRegular
	case exists:
		perm = old.Mode().Perm()
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}

	// The leading dot hides the file from the go command and from globs.
	dir := filepath.Dir(path)
	temp, err := os.OpenFile(filepath.Join(dir, ".tmp-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return err
	}
	if exists {
		// This undoes the umask. File systems without permissions refuse it, harmlessly.
		_ = temp.Chmod(perm)
	}
	if err = fill(temp, data); err == nil {
		err = os.Rename(temp.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temp.Name())
		return err
	}
	return syncDir(dir)
}

// fill writes data to f, flushes it and closes it.
func fill(f *os.File, data []byte) error {
	_, err := f.Write(data)
	if err == nil {
		err = f.Sync()
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	return err
}
