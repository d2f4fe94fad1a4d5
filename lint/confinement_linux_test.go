package lint_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

const (
	anyReading = unix.IN_OPEN | unix.IN_ACCESS
	anyWriting = unix.IN_MODIFY | unix.IN_ATTRIB | unix.IN_CLOSE_WRITE | unix.IN_CREATE | unix.IN_DELETE | unix.IN_MOVE
)

// watchTree has the kernel watch all beneath dir. The function that it returns
// reports whether one of the events happened since it was last called.
func watchTree(t *testing.T, dir string, events uint32) (happened func() bool) {
	t.Helper()
	watcher, err := unix.InotifyInit1(unix.IN_NONBLOCK | unix.IN_CLOEXEC)
	succeeds(t, err)
	t.Cleanup(func() { _ = unix.Close(watcher) })
	succeeds(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			_, err = unix.InotifyAddWatch(watcher, path, events)
		}
		return err
	}))
	happened = func() (some bool) {
		for buffer := make([]byte, 4096); ; some = true {
			if n, _ := unix.Read(watcher, buffer); n <= 0 {
				return some
			}
		}
	}
	happened()

	ocfltest.Tree{"probe": ""}.Write(t, dir)
	succeeds(t, os.Remove(filepath.Join(dir, "probe")))
	if !happened() {
		t.Fatal("the watch sees nothing")
	}
	return happened
}

func TestNoInventoryPathLeadsOutside(t *testing.T) {
	top := ocfltest.Tree{"outside/secret": "secret"}.TempDir(t)
	t.Chdir(top)
	read := watchTree(t, "outside", anyReading)
	for _, lure := range []string{
		"../outside/secret", "v1/content/../../../outside/secret", top + "/outside/secret", `..\outside\secret`,
		"v1/content/link/secret", "v1/content/x\x00/../../../../outside/secret",
	} {
		versions := []ocfltest.Change{{"a": "secret", "b": ""}}
		tree := ocfltest.Object{ID: "urn:example:a", Versions: versions, Fixity: []string{"md5"}}.Tree()
		tree.ReplaceInInventories("", `"v1/content/a"`, ocfltest.JSON(lure))
		tree.Remove("v1/content/a")
		succeeds(t, os.RemoveAll("object"))
		succeeds(t, os.Symlink(top+"/outside", tree.Write(t, "object")+"/v1/content/link"))
		if got := run(t, paths("object")); read() || !got.Failed || got.FilesVerified != 1 {
			t.Errorf("%q was followed, or gives:\n%s", lure, got)
		}
	}
}

func TestNothingSwappedForALinkLeadsOutside(t *testing.T) {
	tree := ocfltest.Root(ocfltest.NewObject("urn:example:a", ocfltest.Change{"dir/file": "data"}))
	top := t.TempDir()
	t.Chdir(top)
	read := watchTree(t, tree.Write(t, "outside"), anyReading)
	options := paths(tree.Write(t, "store"))
	calls, _ := callsOf(t, options)
	for _, call := range calls {
		// Each element of the call's path is swapped in turn, just before the call.
		_, name, _ := strings.Cut(call.Path, "/store/")
		for ; name != "" && name != "."; name = filepath.Dir(name) {
			got := runDisturbed(t, options, call, func() error {
				return errors.Join(os.Rename("store/"+name, "away"), os.Symlink(top+"/outside/"+name, "store/"+name))
			})
			if read() || call.Op == storetest.Open && !got.Failed && got.Complete &&
				strings.HasSuffix(call.Path, name) {
				t.Errorf("%s became a link before %v, and was followed, or gives:\n%s", name, call, got)
			}
			succeeds(t, errors.Join(os.Remove("store/"+name), os.Rename("away", "store/"+name)))
		}
	}
}

func TestNothingIsWritten(t *testing.T) {
	stores := filepath.Join(t.TempDir(), "stores")
	succeeds(t, os.CopyFS(stores, os.DirFS("../fixtures")))
	written := watchTree(t, stores, anyWriting)
	for name, options := range map[string]lint.Options{
		"plain":     {},
		"no fixity": {NoFixity: true},
		"ledger":    {Ledger: filepath.Join(t.TempDir(), "ledger"), Budget: "50%"},
	} {
		options.Paths = []string{stores}
		if got := run(t, options); written() || got.Objects == 0 {
			t.Errorf("%s: the run wrote in a store, or gives %+v", name, got.Summary)
		}
	}
	for _, ledger := range []string{"valid/root-with-layout/ledger", "valid/logs/logs/ledger"} {
		options := lint.Options{Paths: []string{stores}, Ledger: filepath.Join(stores, ledger)}
		if _, err := tryRun(t, options); err == nil || written() {
			t.Errorf("a ledger at %s is not refused", ledger)
		}
	}
}
