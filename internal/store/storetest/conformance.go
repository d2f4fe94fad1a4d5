// Package storetest tests the implementations of [store.Dir] and their callers.
package storetest

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Run tests that storage keeps the contract of [store.Dir]. The function open
// puts a tree of regular files on the storage and opens its top, which Run closes.
func Run(t *testing.T, open func(*testing.T, ocfltest.Tree) store.Dir) {
	t.Helper()
	top := open(t, maps.Clone(sample))
	defer top.Close()
	for _, test := range []struct {
		name string
		run  func(*testing.T, store.Dir)
	}{
		{"listings are whole and sorted", listings},
		{"files have their bytes", contents},
		{"Stat gives kind and size", stats},
		{"what is absent does not exist", missingPaths},
		{"the wrong kind is refused", wrongKinds},
		{"no path leaves the directory", pathsThatLeave},
		{"what was opened stays usable after its directory is closed", closedParent},
		{"random access gives the same bytes", randomAccess},
		{"calls may be concurrent", concurrency},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(t, top) })
	}
}

var sample = func() ocfltest.Tree {
	tree := ocfltest.Tree{
		"0=ocfl_1.1": "ocfl_1.1\n",
		"empty":      "",
		"large":      counted(1<<20 + 17),
		"page":       counted(4096),
		// Git and S3 sort a directory as if its name ended in "/".
		"a-b": "1", "a.b": "2", "a/b": "3", "a0": "4", "Z": "5",
		"a/deep/er/still/file":      "deep\r\n",
		"names/with space+plus%41&": "escapes",
		"names/\u65e5\u672c":        "not ASCII",
		"names/.hidden":             "dot",
	}
	for i := range 1100 { // more than one page of a listing
		tree[fmt.Sprintf("wide/file-with-a-longer-name-%04d", i)] = "w"
	}
	return tree
}()

// counted returns text in which no two stretches are alike.
func counted(size int) string {
	var text []byte
	for len(text) < size {
		text = fmt.Appendf(text, "%d ", len(text))
	}
	return string(text[:size])
}

func listings(t *testing.T, top store.Dir) {
	t.Helper()
	checkListing(t, top, sample)
	top.Refresh()
	checkListing(t, top, sample)
}

func checkListing(t *testing.T, dir store.Dir, tree ocfltest.Tree) {
	t.Helper()
	var want []store.Entry
	for name := range tree {
		entry := store.Entry{Name: name}
		if first, _, nested := strings.Cut(name, "/"); nested {
			entry = store.Entry{Name: first, Kind: store.Directory}
		}
		want = append(want, entry)
	}
	slices.SortFunc(want, func(a, b store.Entry) int { return strings.Compare(a.Name, b.Name) })
	want = slices.Compact(want)
	if got, err := dir.List(); err != nil || !slices.Equal(got, want) {
		t.Errorf("List gives %v, %v; want %v", got, err, want)
	}
	for _, entry := range want {
		if entry.Kind != store.Directory {
			continue
		}
		sub, err := dir.Sub(entry.Name)
		if err != nil {
			t.Errorf("Sub(%q): %v", entry.Name, err)
			continue
		}
		checkListing(t, sub, tree.Sub(entry.Name))
		sub.Close()
	}
}

func contents(t *testing.T, top store.Dir) {
	t.Helper()
	for name, data := range sample {
		if !strings.HasPrefix(name, "wide/") {
			checkFile(t, top, name, data)
		}
	}
	file, err := top.Open("page")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if err := iotest.TestReader(file, []byte(sample["page"])); err != nil {
		t.Error(err)
	}
}

func checkFile(t *testing.T, dir store.Dir, name, want string) {
	t.Helper()
	file, err := dir.Open(name)
	if err != nil {
		t.Errorf("Open(%q): %v", name, err)
		return
	}
	defer file.Close()
	if info := file.Info(); info.Size != int64(len(want)) || info.Kind != store.Regular || info.HardLinked {
		t.Errorf("%s has %d bytes, and is described as %+v", name, len(want), info)
	}
	if got, err := io.ReadAll(file); err != nil || string(got) != want {
		t.Errorf("%s gives %d bytes, %v; want its %d", name, len(got), err, len(want))
	}
}

func randomAccess(t *testing.T, top store.Dir) {
	t.Helper()
	random, ok := top.(store.RandomAccess)
	if !ok {
		return
	}
	for _, name := range []string{"empty", "page", "large"} {
		file, err := random.OpenAt(name)
		if err != nil {
			t.Fatal(err)
		}
		want := sample[name]
		tail := make([]byte, len(want)-len(want)/3+1)
		n, err := file.ReadAt(tail, int64(len(want)/3))
		if !errors.Is(err, io.EOF) || string(tail[:n]) != want[len(want)/3:] {
			t.Errorf("reading past the end of %s gives %d bytes, %v", name, n, err)
		}
		section := file.Section(int64(len(want)/4), int64(len(want)/2))
		if got, err := io.ReadAll(section); err != nil || string(got) != want[len(want)/4:][:len(want)/2] {
			t.Errorf("the middle of %s gives %d bytes, %v", name, len(got), err)
		}
		if err := errors.Join(section.Close(), file.Close()); err != nil || file.Info().Size != int64(len(want)) {
			t.Errorf("%s is %+v, %v", name, file.Info(), err)
		}
	}
	for _, name := range []string{"a", "nowhere", "../large"} {
		if _, err := random.OpenAt(name); err == nil {
			t.Errorf("OpenAt(%q) succeeds", name)
		}
	}
}

func stats(t *testing.T, top store.Dir) {
	t.Helper()
	for _, name := range []string{"empty", "large", "a/deep/er/still/file"} {
		file, err := top.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := top.Stat(name); err != nil || got != file.Info() {
			t.Errorf("Stat(%q) gives %+v, %v; Open gives %+v", name, got, err, file.Info())
		}
		file.Close()
	}
	for _, name := range []string{"a", "a/deep/er"} {
		if got, err := top.Stat(name); err != nil || got.Kind != store.Directory || got.HardLinked {
			t.Errorf("Stat(%q) gives %+v, %v; want a directory", name, got, err)
		}
	}
}

// Try makes each call that takes a path, and returns their errors.
func Try(dir store.Dir, path string) map[Op]error {
	sub, subErr := dir.Sub(path)
	if subErr == nil {
		sub.Close()
	}
	file, openErr := dir.Open(path)
	if openErr == nil {
		file.Close()
	}
	_, statErr := dir.Stat(path)
	return map[Op]error{Sub: subErr, Open: openErr, Stat: statErr}
}

func missingPaths(t *testing.T, top store.Dir) {
	t.Helper()
	for _, name := range []string{"nowhere", "a/nowhere", "nowhere/b", "a/dee", "large/nowhere"} {
		for op, err := range Try(top, name) {
			if !errors.Is(err, fs.ErrNotExist) {
				t.Errorf("%s(%q) gives %v, want ErrNotExist", op, name, err)
			} else if strings.Contains(err.Error(), name) {
				t.Errorf("%s(%q) names the path in %q", op, name, err)
			}
		}
	}
}

func wrongKinds(t *testing.T, top store.Dir) {
	t.Helper()
	if Try(top, "large")[Sub] == nil {
		t.Error("Sub opens a file")
	}
	if Try(top, "a/deep")[Open] == nil {
		t.Error("Open opens a directory")
	}
}

func pathsThatLeave(t *testing.T, top store.Dir) {
	t.Helper()
	sub, err := top.Sub("a")
	if err != nil {
		t.Fatal(err)
	}
	defer sub.Close()
	for _, name := range []string{"..", "../large", "../names", "deep/../../large", "/large", "/", `..\large`, "b\x00",
		"..\x00/large"} {
		for op, err := range Try(sub, name) {
			if err == nil {
				t.Errorf("%s(%q) succeeds", op, name)
			}
		}
	}
}

func closedParent(t *testing.T, top store.Dir) {
	t.Helper()
	parent, err := top.Sub("a")
	if err != nil {
		t.Fatal(err)
	}
	child, subErr := parent.Sub("deep/er")
	file, openErr := parent.Open("b")
	if err := errors.Join(subErr, openErr, parent.Close()); err != nil {
		t.Fatal(err)
	}
	defer child.Close()
	defer file.Close()
	checkListing(t, child, sample.Sub("a/deep/er"))
	checkFile(t, child, "still/file", sample["a/deep/er/still/file"])
	if got, err := io.ReadAll(file); err != nil || string(got) != sample["a/b"] {
		t.Errorf("got %q, %v", got, err)
	}
}

func concurrency(t *testing.T, top store.Dir) {
	t.Helper()
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			checkListing(t, top, sample)
			top.Refresh()
			checkFile(t, top, "large", sample["large"])
		})
	}
	group.Wait()
}

// ReadFile returns the bytes of a file, as far as they could be read.
func ReadFile(dir store.Dir, path string) (string, error) {
	file, err := dir.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	data, err := io.ReadAll(file)
	return string(data), err
}
