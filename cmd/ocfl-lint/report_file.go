package main

import (
	"cmp"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/internal/tempfile"
)

// reportFile is the destination of a report. A regular file gets the whole report or stays as it was.
//
// During the run, the report goes to a file without a name, which the system frees even if the process is killed.
// Only commit copies it to a named temporary file, and renames that.
type reportFile struct {
	*os.File
	name string
	// final is the file to replace. It is empty for a stream, a pipe or a device, which is written directly.
	final string
}

// standardStreams are written through the open stream. Replacing the file would destroy the log that it may be.
var standardStreams = map[string]*os.File{"/dev/stdout": os.Stdout, "/dev/stderr": os.Stderr}

// isReplaceable is false for a stream, a pipe or a device. None of these holds an earlier report.
func isReplaceable(name string) bool {
	info, err := os.Stat(name)
	isDevice := err == nil && (!info.Mode().IsRegular() || strings.HasPrefix(name, "/dev/fd/"))
	return !isDevice && standardStreams[name] == nil
}

// createReportFile refuses a name that is one of the protected files, or is inside a store.
func createReportFile(name string, protected []string) (_ *reportFile, err error) {
	if stream := standardStreams[name]; stream != nil {
		return &reportFile{File: stream, name: name}, nil
	}
	if at := slices.IndexFunc(protected, func(other string) bool { return isSameFile(name, other) }); at >= 0 {
		return nil, fmt.Errorf("%s would be replaced by the report, but the run needs it", protected[at])
	}
	if store := target.StoreAround(name); store != "" {
		return nil, fmt.Errorf("%s lies inside the store %s, and a check never writes there", name, store)
	}
	f := &reportFile{name: name}
	if isReplaceable(name) {
		resolved, _ := filepath.EvalSymlinks(name) // replace the file behind a link, and keep the link
		f.final = cmp.Or(resolved, name)
		f.File, err = tempfile.Create(filepath.Dir(f.final))
	} else {
		f.File, err = os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", name, store.WithoutPath(err))
	}
	return f, nil
}

// isSameFile reports whether two names are one regular file, or would be once it is created.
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

func (f *reportFile) commit() error {
	if f.final == "" {
		return nil
	}
	dir := filepath.Dir(f.final)
	removeAbandonedFiles(dir)
	// Unlike os.CreateTemp, this lets the umask decide who may read the report.
	temporary := filepath.Join(dir, fmt.Sprintf(".ocfl-lint-%016x.tmp", rand.Uint64()))
	out, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if info, err := os.Stat(f.final); err == nil {
		_ = out.Chmod(info.Mode().Perm()) // not every file system has modes
	}
	if err = cmp.Or(f.copyTo(out), out.Sync(), out.Close()); err == nil {
		err = os.Rename(temporary, f.final)
	}
	if err != nil {
		_ = os.Remove(temporary)
	}
	return err
}

func (f *reportFile) copyTo(out *os.File) error {
	if _, err := f.Seek(0, io.SeekStart); err != nil {
		return err
	}
	_, err := io.Copy(out, f.File)
	return err
}

func (f *reportFile) close() {
	if standardStreams[f.name] == nil {
		_ = f.Close()
	}
}

var temporaryName = regexp.MustCompile(`^\.ocfl-lint-[0-9a-f]{16}\.tmp$`)

// removeAbandonedFiles deletes the temporary files of runs that were killed during commit.
// It leaves recent ones, which may belong to a run that is still going.
func removeAbandonedFiles(dir string) {
	const abandonedAfter = 24 * time.Hour
	entries, _ := os.ReadDir(dir) // cleaning up is optional
	for _, entry := range entries {
		if !temporaryName.MatchString(entry.Name()) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}
