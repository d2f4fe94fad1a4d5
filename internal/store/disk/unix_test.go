//go:build unix

package disk_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

func TestLinksAreSeenAndNotFollowed(t *testing.T) {
	top := ocfltest.Tree{"in/dir/sub/file": "inside", "out/sub/file": "outside"}.TempDir(t)
	for name, target := range map[string]string{"in/far": "../out", "in/near": "dir", "in/dir/link": "sub/file",
		"entrance": "in"} {
		must(t, os.Symlink(target, filepath.Join(top, name)))
	}
	dir := open(t, filepath.Join(top, "entrance"))
	wantListing(t, dir, store.Entry{Name: "dir", Kind: store.Directory},
		store.Entry{Name: "far", Kind: store.Symlink}, store.Entry{Name: "near", Kind: store.Symlink})
	for _, path := range []string{"far", "near", "dir/link"} {
		if info, err := dir.Stat(path); err != nil || info.Kind != store.Symlink {
			t.Errorf("Stat(%q) gives %+v, %v", path, info, err)
		}
	}
	for path, isLink := range map[string]bool{"far": true, "near": true, "dir/link": true, "far/sub": false,
		"near/sub": false, "far/sub/file": false} {
		for op, err := range storetest.Try(dir, path) {
			if (op != storetest.Stat || !isLink) &&
				(err == nil || !strings.Contains(err.Error(), "links are not followed")) {
				t.Errorf("%s(%q) gives %v", op, path, err)
			}
		}
	}
}

func TestDirectorySwappedForALink(t *testing.T) {
	top := ocfltest.Tree{"in/dir/file": "inside", "out/file": "outside"}.TempDir(t)
	dir := open(t, filepath.Join(top, "in"))
	t.Chdir(filepath.Join(top, "in"))
	must(t, os.Symlink("../out", "link"))
	var done atomic.Bool
	var swapper sync.WaitGroup
	swapper.Go(func() {
		defer done.Store(true)
		for range 500 {
			err := errors.Join(os.Rename("dir", "away"), os.Rename("link", "dir"), os.Rename("dir", "link"),
				os.Rename("away", "dir"))
			if err != nil {
				t.Error(err)
				return
			}
		}
	})
	defer swapper.Wait()
	for !done.Load() {
		if data, _ := storetest.ReadFile(dir, "dir/file"); data == "outside" {
			t.Fatal("read a file outside the directory")
		}
	}
}

func TestPipeNeverHangs(t *testing.T) {
	top := t.TempDir()
	must(t, syscall.Mkfifo(filepath.Join(top, "pipe"), 0o666))
	dir := open(t, top)
	wantListing(t, dir, store.Entry{Name: "pipe", Kind: store.Special})
	if errs := storetest.Try(dir, "pipe"); errs[storetest.Open] == nil || errs[storetest.Sub] == nil {
		t.Errorf("got %v", errs)
	}
	if _, err := disk.Open(filepath.Join(top, "pipe")); err == nil {
		t.Error("a pipe opens as a directory")
	}
}

func TestPathLongerThanTheSystemTakes(t *testing.T) {
	top := t.TempDir()
	root, err := os.OpenRoot(top)
	must(t, err)
	defer root.Close()
	deep := strings.Repeat(strings.Repeat("d", 200)+"/", 25)
	must(t, root.MkdirAll(deep, 0o777))
	must(t, root.WriteFile(deep+"file", []byte("deep"), 0o666))
	if data, err := storetest.ReadFile(open(t, top), deep+"file"); data != "deep" || err != nil {
		t.Errorf("got %q, %v", data, err)
	}
}

func TestDirectoryThatCanOnlyBeEntered(t *testing.T) {
	if ocfltest.RerunUnprivileged(t) {
		return
	}
	top := ocfltest.Tree{"home/user/store/file": "data", "shut/file": ""}.TempDir(t)
	for name, mode := range map[string]fs.FileMode{"home/user": 0o100, "home": 0o100, "shut": 0} {
		ocfltest.Chmod(t, filepath.Join(top, name), mode)
	}
	ocfltest.Chmod(t, top, 0o100)

	dir := open(t, top)
	if _, err := storetest.ReadFile(dir, "shut/file"); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("a file in a shut directory gives %v", err)
	}
	for _, name := range []string{"home", "user", "store"} {
		if entries, err := dir.List(); !errors.Is(err, fs.ErrPermission) {
			t.Errorf("the parent of %s lists as %v, %v", name, entries, err)
		}
		_, err := dir.Stat(name)
		must(t, err)
		dir, err = dir.Sub(name)
		must(t, err)
		defer dir.Close()
	}
	wantListing(t, dir, store.Entry{Name: "file"})
	if data, err := storetest.ReadFile(open(t, top), "home/user/store/file"); data != "data" {
		t.Errorf("got %q, %v", data, err)
	}
}
