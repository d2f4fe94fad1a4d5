package git

import (
	"errors"
	"io"
	"io/fs"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// mode is the type of an entry, in git's spelling.
type mode string

const (
	modeAbsent    mode = "000000"
	modeDirectory mode = "40000"
	modeSymlink   mode = "120000"
	modeSubmodule mode = "160000"
)

func (m mode) kind() store.Kind {
	switch m {
	case modeDirectory, modeSubmodule:
		return store.Directory
	case modeSymlink:
		return store.Symlink
	default:
		return store.Regular
	}
}

// entry is what a name stands for in the index or in a commit.
type entry struct {
	mode mode
	// id is "" for a directory of the index, and for a file in conflict.
	id string
}

var errConflict = errors.New("it has a merge conflict, so nothing is staged for it")

// snapshot is the index or a commit.
type snapshot interface {
	list(dir node) ([]store.Entry, error)
	// find gives [fs.ErrNotExist] for a name that is not in dir.
	find(dir node, name string) (entry, error)
}

// node is one place in a snapshot. As a directory, it is a [store.Dir].
type node struct {
	entry
	repo     *Repo
	snapshot snapshot
	path     string
}

func (n node) List() ([]store.Entry, error) {
	n, err := n.enter()
	if err != nil {
		return nil, err
	}
	return n.snapshot.list(n)
}

func (n node) Sub(path string) (store.Dir, error) {
	n, err := n.walk(path)
	if err != nil {
		return nil, err
	}
	if n.mode.kind() != store.Directory {
		return nil, store.ErrNotDirectory
	}
	return n, nil
}

func (n node) Open(path string) (store.File, error) {
	n, err := n.walk(path)
	switch {
	case err != nil:
		return nil, err
	case n.mode.kind() != store.Regular:
		return nil, store.ErrNotRegular
	case n.id == "":
		return nil, errConflict
	}
	content, size, err := n.repo.objects.open(n.id)
	if err != nil {
		return nil, err
	}
	return n.repo.followPointer(n.path, file{content, size})
}

func (n node) Stat(path string) (store.Info, error) {
	target, err := n.walk(path)
	switch {
	case err != nil:
		return store.Info{}, err
	case target.mode.kind() != store.Regular:
		return store.Info{Kind: target.mode.kind()}, nil
	case target.id == "":
		return store.Info{}, errConflict
	}
	size, err := target.repo.objects.size(target.id)
	if err != nil || !mayBePointer(size) {
		return store.Info{Size: size}, err
	}
	opened, err := n.Open(path)
	if err != nil {
		return store.Info{}, err
	}
	defer opened.Close()
	return opened.Info(), nil
}

func (node) Refresh() {}

func (node) Close() error { return nil }

func (n node) walk(path string) (node, error) {
	for name := range strings.SplitSeq(path, "/") {
		if n.mode.kind() != store.Directory || name == "" {
			return node{}, fs.ErrNotExist
		}
		dir, err := n.enter()
		if err != nil {
			return node{}, err
		}
		found, err := dir.snapshot.find(dir, name)
		if err != nil {
			return node{}, err
		}
		n = node{found, dir.repo, dir.snapshot, slash.Join(dir.path, name)}
	}
	return n, nil
}

// enter steps from a submodule's entry to the commit that it names.
func (n node) enter() (node, error) {
	if n.mode != modeSubmodule {
		return n, nil
	}
	if n.id == "" {
		return node{}, errConflict
	}
	sub, err := n.repo.submodules.holding(n.path, n.id)
	if sub == nil {
		return node{snapshot: empty{}}, err
	}
	return sub.top(n.id)
}

// empty is a submodule that is not checked out, as a clone would show it.
type empty struct{}

func (empty) list(node) ([]store.Entry, error) { return nil, nil }

func (empty) find(node, string) (entry, error) { return entry{}, fs.ErrNotExist }

type file struct {
	io.ReadCloser
	size int64
}

func (f file) Info() store.Info { return store.Info{Size: f.size} }
