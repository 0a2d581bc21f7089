package atomicfile_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/text/atomicfile"
)

func write(t *testing.T, path, text string, perm fs.FileMode) {
	t.Helper()
	if err := atomicfile.Write(path, []byte(text), perm); err != nil {
		t.Fatal(err)
	}
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q, %v; want %q", path, got, err, want)
	}
}

func needUnixFiles(t *testing.T) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix permissions, links and renames")
	}
}

func TestCreatesAndReplaces(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "store")
	write(t, path, "a long first version", 0o644)
	write(t, path, "second", 0o644)
	wantContent(t, path, "second")
	if entries, err := os.ReadDir(dir); err != nil || len(entries) != 1 {
		t.Errorf("the folder holds %v, %v; want one file", entries, err)
	}
}

func TestReaderKeepsTheOldContent(t *testing.T) {
	needUnixFiles(t)
	path := filepath.Join(t.TempDir(), "store")
	write(t, path, "old", 0o644)
	reader, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	write(t, path, "new", 0o644)
	if got, err := io.ReadAll(reader); err != nil || string(got) != "old" {
		t.Errorf("read %q, %v; want the old content", got, err)
	}
}

func TestPermissions(t *testing.T) {
	needUnixFiles(t)
	path := filepath.Join(t.TempDir(), "store")
	wantMode := func(want fs.FileMode) {
		t.Helper()
		info, err := os.Stat(path)
		if err != nil {
			t.Fatal(err)
		}
		if info.Mode() != want {
			t.Errorf("mode %v, want %v", info.Mode(), want)
		}
	}
	write(t, path, "new", 0o600)
	wantMode(0o600)
	if err := os.Chmod(path, 0o666); err != nil {
		t.Fatal(err)
	}
	write(t, path, "again", 0o600)
	wantMode(0o666)
}

func TestFollowsLink(t *testing.T) {
	needUnixFiles(t)
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	write(t, target, "old", 0o644)
	if err := os.Symlink(target, link); err != nil {
		t.Fatal(err)
	}
	write(t, link, "new", 0o644)
	wantContent(t, target, "new")
}

func TestErrorsNameThePath(t *testing.T) {
	dir := t.TempDir()
	missing := filepath.Join(dir, "missing", "store")
	err := atomicfile.Write(missing, nil, 0o644)
	if !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "write "+missing+": ") || strings.Contains(err.Error(), ".tmp-") {
		t.Errorf("in a missing folder: %v", err)
	}
	err = atomicfile.Write(dir, nil, 0o644)
	if err == nil || err.Error() != "write "+dir+": not a regular file" {
		t.Errorf("onto a folder: %v", err)
	}
}
