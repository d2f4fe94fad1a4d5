//go:build !purego

package disk

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

func TestReadingKeepsTheAccessTime(t *testing.T) {
	top := ocfltest.Tree{"file": "text"}.TempDir(t)
	path, longAgo := filepath.Join(top, "file"), time.Unix(1_000_000_000, 0)
	moves := func(read func()) bool {
		if err := os.Chtimes(path, longAgo, longAgo); err != nil {
			t.Fatal(err)
		}
		read()
		var stat unix.Stat_t
		return unix.Stat(path, &stat) != nil || !time.Unix(stat.Atim.Unix()).Equal(longAgo)
	}
	if !moves(func() { _, _ = os.ReadFile(path) }) {
		t.Skip("this file system keeps no access times")
	}
	dir, err := Open(top)
	if err != nil {
		t.Fatal(err)
	}
	defer dir.Close()
	if moves(func() { _, err = storetest.ReadFile(dir, "file") }) || err != nil {
		t.Errorf("Read moves the access time, or gives %v", err)
	}
	file, err := dir.(store.RandomAccess).OpenAt("file")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if moves(func() { _, err = file.ReadAt(make([]byte, 1), 0) }) || err != nil {
		t.Errorf("ReadAt moves the access time, or gives %v", err)
	}
}
