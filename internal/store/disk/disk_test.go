package disk_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func open(tb testing.TB, path string) store.Dir {
	tb.Helper()
	dir, err := disk.Open(path)
	must(tb, err)
	tb.Cleanup(func() { dir.Close() })
	return dir
}

func wantListing(t *testing.T, dir store.Dir, want ...store.Entry) {
	t.Helper()
	if got, err := dir.List(); err != nil || !slices.Equal(got, want) {
		t.Errorf("List gives %v, %v; want %v", got, err, want)
	}
}

func TestConformance(t *testing.T) {
	storetest.Run(t, func(t *testing.T, tree ocfltest.Tree) store.Dir {
		t.Helper()
		return open(t, tree.TempDir(t))
	})
}

func TestOpenNeedsADirectory(t *testing.T) {
	top := ocfltest.Tree{"file": ""}.TempDir(t)
	if _, err := disk.Open(filepath.Join(top, "nowhere")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing directory gives %v", err)
	}
	if _, err := disk.Open(filepath.Join(top, "file")); err == nil {
		t.Error("a file opens as a directory")
	}
}

func TestSecondListSeesChanges(t *testing.T) {
	top := ocfltest.Tree{"old": ""}.TempDir(t)
	dir := open(t, top)
	wantListing(t, dir, store.Entry{Name: "old"})
	must(t, os.Rename(filepath.Join(top, "old"), filepath.Join(top, "new")))
	wantListing(t, dir, store.Entry{Name: "new"})
	must(t, os.Remove(filepath.Join(top, "new")))
	wantListing(t, dir)
}

func TestFileThatChangesSize(t *testing.T) {
	for _, size := range []int64{0, 3, 5, 5000} {
		for _, buffer := range []int{1, 4, 512} {
			top := ocfltest.Tree{"file": "four"}.TempDir(t)
			file, err := open(t, top).Open("file")
			must(t, err)
			must(t, os.Truncate(filepath.Join(top, "file"), size))
			for err == nil {
				_, err = file.Read(make([]byte, buffer))
			}
			if !errors.Is(err, store.ErrChanged) {
				t.Errorf("from 4 bytes to %d, read %d at a time: got %v", size, buffer, err)
			}
			must(t, file.Close())
		}
	}
}

func TestLastBytesComeWithEOF(t *testing.T) {
	file, err := open(t, ocfltest.Tree{"file": "four"}.TempDir(t)).Open("file")
	must(t, err)
	defer file.Close()
	if n, err := file.Read(make([]byte, 5)); n != 4 || !errors.Is(err, io.EOF) {
		t.Errorf("got %d, %v", n, err)
	}
}

func TestStampAndHardLinks(t *testing.T) {
	top := ocfltest.Tree{"file": ""}.TempDir(t)
	dir, path := open(t, top), filepath.Join(top, "file")
	before, err := dir.Stat("file")
	must(t, err)
	must(t, os.Link(path, path+"2"))
	must(t, os.Chtimes(path, time.Time{}, time.Now().Add(-time.Hour)))
	after, err := dir.Stat("file")
	must(t, err)
	if before.HardLinked || !after.HardLinked || before.Stamp == after.Stamp {
		t.Errorf("before %+v, after %+v", before, after)
	}
	file, err := dir.Open("file")
	must(t, err)
	defer file.Close()
	if file.Info() != after {
		t.Errorf("Open gives %+v, Stat %+v", file.Info(), after)
	}
}

func TestClosedDirectoryIsUseless(t *testing.T) {
	top := ocfltest.Tree{"file": ""}.TempDir(t)
	closed := open(t, top)
	must(t, closed.Close())
	reopened := open(t, top) // likely to get the same descriptor
	if _, err := storetest.ReadFile(closed, "file"); err == nil {
		t.Error("a closed directory opens a file")
	}
	closed.Close()
	wantListing(t, reopened, store.Entry{Name: "file"})
}

func BenchmarkList(b *testing.B) {
	tree := ocfltest.Tree{}
	for i := range 8 {
		tree[fmt.Sprint("dir/file", i)] = ""
	}
	dir := open(b, tree.TempDir(b))
	b.ReportAllocs()
	for b.Loop() {
		sub, err := dir.Sub("dir")
		if err == nil {
			_, err = sub.List()
		}
		if err != nil {
			b.Fatal(err)
		}
		sub.Close()
	}
}

func BenchmarkReadSmallFile(b *testing.B) {
	dir := open(b, ocfltest.Tree{"v1/content/file": "some bytes"}.TempDir(b))
	buffer := make([]byte, 4096)
	b.ReportAllocs()
	for b.Loop() {
		file, err := dir.Open("v1/content/file")
		if err == nil {
			_, err = file.Read(buffer)
		}
		if !errors.Is(err, io.EOF) {
			b.Fatal(err)
		}
		file.Close()
	}
}
