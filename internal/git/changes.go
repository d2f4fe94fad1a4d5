package git

import (
	"slices"
	"sort"
	"strings"
)

// Change is what happened to one file. A move is a deletion and an addition.
type Change struct {
	Path   string
	Action Action
	// Lacks is set for a submodule that could not be compared. Any other submodule is given file by file.
	Lacks Lack
}

// Action is a kind of change.
type Action uint8

// The actions.
const (
	Modified Action = iota
	Added
	Deleted
)

// Lack says what this clone lacks of a submodule that has changed.
type Lack uint8

// What a submodule may lack.
const (
	LacksNothing Lack = iota
	// LacksFiles says that it was removed, is not checked out, or does not have its new commit.
	LacksFiles
	// LacksEarlierCommit is usual in a shallow clone. All the submodule's files are then listed as added.
	LacksEarlierCommit
)

// Changes are sorted by path.
type Changes []Change

// In returns the changes beneath a directory.
func (c Changes) In(dir string) Changes {
	if dir == "" {
		return c
	}
	return c.WithPrefix(dir + "/")
}

// WithPrefix returns the changes whose paths start with a text.
func (c Changes) WithPrefix(prefix string) Changes {
	from, _ := c.search(prefix)
	count := sort.Search(len(c)-from, func(i int) bool { return !strings.HasPrefix(c[from+i].Path, prefix) })
	return c[from : from+count]
}

// Has reports whether a file was changed in one of these ways.
func (c Changes) Has(path string, actions ...Action) bool {
	at, found := c.search(path)
	return found && slices.Contains(actions, c[at].Action)
}

func (c Changes) search(path string) (int, bool) {
	return slices.BinarySearchFunc(c, path, func(change Change, path string) int {
		return strings.Compare(change.Path, path)
	})
}
