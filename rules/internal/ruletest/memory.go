package ruletest

import (
	"io"
	"io/fs"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/tree"
)

// These stand in a tree in place of a file's bytes.
const (
	Symlink    = "\x00symlink"    // a symbolic link
	Pipe       = "\x00pipe"       // a named pipe
	Unreadable = "\x00unreadable" // a file that cannot be opened
)

// inMemory returns the files as storage.
func inMemory(files ocfltest.Tree) store.Dir {
	var items []tree.Item[string]
	for name, data := range files {
		path, isDir := strings.CutSuffix(name, "/")
		item := tree.Item[string]{Path: path, Value: data}
		switch {
		case isDir:
			item.Kind = store.Directory
		case data == Symlink:
			item.Kind = store.Symlink
		case data == Pipe:
			item.Kind = store.Special
		}
		items = append(items, item)
	}
	built, conflicts := tree.Build(items)
	for _, conflict := range conflicts {
		panic("ruletest: " + conflict.Item.Path + ": " + conflict.Err.Error())
	}
	return built.Dir(memory{})
}

type memory struct{}

func (memory) Stat(item tree.Item[string]) (store.Info, error) {
	return store.Info{Size: int64(len(item.Value)), Kind: item.Kind}, nil
}

func (memory) Open(item tree.Item[string]) (store.File, error) {
	if item.Value == Unreadable {
		return nil, fs.ErrPermission
	}
	return memoryFile{io.NopCloser(strings.NewReader(item.Value)), int64(len(item.Value))}, nil
}

type memoryFile struct {
	io.ReadCloser
	size int64
}

func (f memoryFile) Info() store.Info { return store.Info{Size: f.size} }
