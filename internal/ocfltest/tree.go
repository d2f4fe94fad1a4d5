// Package ocfltest builds sound OCFL stores for tests and benchmarks to damage.
//
// It imports nothing else of this module, so a mistake in the product
// is not repeated in the stores that test it. Its functions panic when they are misused.
package ocfltest

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// Tree maps paths, joined by "/", to the bytes of files. A path that ends in
// "/" is a directory, which is how to have an empty one.
type Tree map[string]string

// Paths returns the paths in order.
func (t Tree) Paths() []string { return slices.Sorted(maps.Keys(t)) }

// Add copies another tree into the directory dir.
func (t Tree) Add(dir string, other Tree) {
	for name, data := range other {
		t[within(dir)+name] = data
	}
}

// Sub returns a copy of what is beneath dir.
func (t Tree) Sub(dir string) Tree {
	sub, prefix := Tree{}, within(dir)
	for name, data := range t {
		if rest, ok := strings.CutPrefix(name, prefix); ok && rest != "" {
			sub[rest] = data
		}
	}
	return sub
}

// Remove deletes files and whole directories.
func (t Tree) Remove(names ...string) {
	for _, name := range names {
		before := len(t)
		maps.DeleteFunc(t, func(p, _ string) bool { return p == name || strings.HasPrefix(p, name+"/") })
		if len(t) == before {
			panic(fmt.Sprintf("ocfltest: there is no %q", name))
		}
	}
}

// Move renames a file or a directory.
func (t Tree) Move(from, to string) {
	data, isFile := t[from]
	beneath := t.Sub(from)
	t.Remove(from)
	t.Add(to, beneath)
	if isFile {
		t[to] = data
	}
}

// Write puts the tree into dir, over any files of the same names, and returns dir.
func (t Tree) Write(tb testing.TB, dir string) string {
	tb.Helper()
	for name, data := range t {
		parent, base := path.Split(name)
		err := os.MkdirAll(filepath.Join(dir, parent), 0o777)
		if err == nil && base != "" {
			err = os.WriteFile(filepath.Join(dir, name), []byte(data), 0o666)
		}
		if err != nil {
			tb.Fatal(err)
		}
	}
	return dir
}

// TempDir writes the tree to a directory that lasts as long as the test.
func (t Tree) TempDir(tb testing.TB) string {
	tb.Helper()
	return t.Write(tb, tb.TempDir())
}

// Read returns the regular files beneath dir.
func Read(tb testing.TB, dir string) Tree {
	tb.Helper()
	tree := Tree{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		tree[name] = string(data)
		return err
	})
	if err != nil {
		tb.Fatal(err)
	}
	return tree
}

// within returns the prefix of the paths beneath dir.
func within(dir string) string {
	if dir == "" || dir == "." {
		return ""
	}
	return dir + "/"
}
