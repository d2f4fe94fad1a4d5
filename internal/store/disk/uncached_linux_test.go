package disk

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

// fromDevice returns how many bytes the kernel fetched from storage for the process during read.
func fromDevice(t *testing.T, read func()) int {
	t.Helper()
	var before, after unix.Rusage
	errBefore := unix.Getrusage(unix.RUSAGE_SELF, &before)
	read()
	if err := unix.Getrusage(unix.RUSAGE_SELF, &after); err != nil || errBefore != nil {
		t.Fatal(errBefore, err)
	}
	return int(after.Inblock-before.Inblock) * 512
}

func TestNoCacheReadsTheDevice(t *testing.T) {
	text := strings.Repeat("0123456789", 300_001)
	top := ocfltest.Tree{"file": text}.TempDir(t)
	file, err := os.Open(filepath.Join(top, "file"))
	if err != nil || file.Sync() != nil {
		t.Fatal(err)
	}
	defer file.Close()
	dir, err := Open(top)
	if err != nil {
		t.Fatal(err)
	}
	defer dir.Close()
	check := func(got string, err error) {
		if err != nil || got != text {
			t.Fatalf("got %d bytes, %v", len(got), err)
		}
	}
	cached := func() { check(storetest.ReadFile(dir, "file")) }
	size := len(text)
	if dropCached(file, 0); fromDevice(t, cached) < size {
		t.Skip("the kernel counts no reads for this file system")
	}

	mode := new(NoCache)
	if got := fromDevice(t, func() { check(storetest.ReadFile(mode.Wrap(dir), "file")) }); got < size {
		t.Errorf("%d of %d bytes came from the device", got, size)
	}
	if got := fromDevice(t, cached); mode.Remark() == "" && got >= size {
		t.Error("direct reads have taken the file out of the cache")
	}

	reader, buffer := &directReader{file: file, mode: mode}, make([]byte, size)
	got := fromDevice(t, func() {
		reader.giveUp()
		_, err := reader.ReadAt(buffer, 0)
		check(string(buffer), err)
	})
	if got < size || mode.Remark() == "" {
		t.Errorf("without direct I/O, %d bytes came from the device, and the remark is %q", got, mode.Remark())
	}
}
