package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// reportFile appears under its name whole or not at all.
type reportFile struct {
	*os.File
	name string
	// final is where the temporary file goes. It is empty for a pipe or a device, which is written directly.
	final string
	// borrowed is true for a standard stream, which stays open.
	borrowed bool
}

// createReportFile refuses to replace any of the files that are taken.
func createReportFile(name string, taken []string) (*reportFile, error) {
	// Renaming would replace the log that the stream is sent to.
	if stream := map[string]*os.File{"/dev/stdout": os.Stdout, "/dev/stderr": os.Stderr}[name]; stream != nil {
		return &reportFile{File: stream, name: name, borrowed: true}, nil
	}
	if at := slices.IndexFunc(taken, func(other string) bool { return isSameFile(name, other) }); at >= 0 {
		return nil, fmt.Errorf("%s would be replaced by the report, and the run needs it", taken[at])
	}
	if store := target.StoreAround(name); store != "" {
		return nil, fmt.Errorf("%s lies inside the store %s, and nothing is ever written there", name, store)
	}
	f := &reportFile{name: name}
	info, err := os.Stat(name)
	if err == nil && (!info.Mode().IsRegular() || strings.HasPrefix(name, "/dev/fd/")) {
		f.File, err = os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0)
	} else {
		resolved, _ := filepath.EvalSymlinks(name) // a link stays one
		f.final = cmp.Or(resolved, name)
		// Unlike os.CreateTemp, this leaves it to the umask who may read the report.
		temporary := filepath.Join(filepath.Dir(f.final), fmt.Sprintf(".ocfl-lint-%016x.tmp", rand.Uint64()))
		if f.File, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err == nil && info != nil {
			_ = f.Chmod(info.Mode().Perm()) // not every file system has modes
		}
	}
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", name, store.WithoutPath(err))
	}
	return f, nil
}

// isSameFile also holds for a file that is not there yet, and never for a device.
func isSameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	dirA, errA := os.Stat(filepath.Dir(a))
	dirB, errB := os.Stat(filepath.Dir(b))
	return errA == nil && errB == nil && os.SameFile(dirA, dirB) && filepath.Base(a) == filepath.Base(b)
}

func (f *reportFile) Close() error {
	if f.borrowed {
		return nil
	}
	return f.File.Close()
}

func (f *reportFile) commit() error {
	if f.final == "" {
		return f.Close()
	}
	if err := cmp.Or(f.Sync(), f.Close()); err != nil {
		return err
	}
	return os.Rename(f.Name(), f.final)
}

// discard does nothing after a commit.
func (f *reportFile) discard() {
	_ = f.Close()
	if f.final != "" {
		_ = os.Remove(f.Name())
	}
}
