package git

import (
	"encoding/hex"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Tree returns the files of a commit from [Repo.Resolve], from the top. It reads
// only the directories that are visited.
//
// A Git LFS pointer stands for its file if this clone has it. A submodule holds
// the files of its commit if .gitmodules names it and it is checked out, and is
// an empty directory otherwise, as in a clone.
func (r *Repo) Tree(commit string) (store.Dir, error) {
	top, err := r.top(commit)
	if err != nil {
		return nil, err
	}
	return top, nil
}

func (r *Repo) top(commit string) (node, error) {
	data, err := r.objects.read(commit)
	if err != nil {
		return node{}, err
	}
	first, _, _ := strings.Cut(string(data), "\n")
	id, ok := strings.CutPrefix(first, "tree ")
	if !ok {
		return node{}, fmt.Errorf("%s is not a commit", commit)
	}
	return node{entry{modeDirectory, id}, r, &r.trees, ""}, nil
}

// trees is the snapshot of any commit, since each directory carries its id.
type trees struct {
	// wide keeps the directories that are costly to read again on the way to
	// each object. It maps an id to its []namedEntry.
	wide sync.Map
}

const wideTree = 32

type namedEntry struct {
	name string
	entry
}

func byName(a, b namedEntry) int { return strings.Compare(a.name, b.name) }

func (t *trees) list(dir node) ([]store.Entry, error) {
	entries, err := t.read(dir)
	if err != nil {
		return nil, err
	}
	listing := make([]store.Entry, len(entries))
	for i, e := range entries {
		listing[i] = store.Entry{Name: e.name, Kind: e.mode.kind()}
	}
	return listing, nil
}

func (t *trees) find(dir node, name string) (entry, error) {
	entries, err := t.read(dir)
	if err != nil {
		return entry{}, err
	}
	at, found := slices.BinarySearchFunc(entries, namedEntry{name: name}, byName)
	if !found {
		return entry{}, fs.ErrNotExist
	}
	return entries[at].entry, nil
}

func (t *trees) read(dir node) ([]namedEntry, error) {
	if kept, found := t.wide.Load(dir.id); found {
		return kept.([]namedEntry), nil
	}
	data, err := dir.repo.objects.read(dir.id)
	if err != nil {
		return nil, err
	}
	entries, ok := parseTree(string(data), hex.DecodedLen(len(dir.id)))
	if !ok {
		return nil, fmt.Errorf("git's tree %s is malformed", dir.id)
	}
	if len(entries) >= wideTree {
		t.wide.Store(dir.id, entries)
	}
	return entries, nil
}

// parseTree reads entries of the form "MODE NAME\0ID", and sorts them by name.
func parseTree(data string, idSize int) (entries []namedEntry, ok bool) {
	for data != "" {
		head, rest, _ := strings.Cut(data, "\x00")
		kind, name, spaced := strings.Cut(head, " ")
		if !spaced || len(rest) < idSize {
			return nil, false
		}
		// Some old programs pad the mode with a zero.
		kind = strings.TrimLeft(kind, "0")
		entries = append(entries, namedEntry{name, entry{mode(kind), hex.EncodeToString([]byte(rest[:idSize]))}})
		data = rest[idSize:]
	}
	slices.SortFunc(entries, byName)
	return entries, true
}
