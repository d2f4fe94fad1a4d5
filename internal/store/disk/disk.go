// Package disk puts a file system behind [store.Dir].
//
// Everything is opened relative to the handle of a directory, so a directory
// that is swapped for a link during a run cannot lead anywhere else. Linux has
// its own implementation, with the fewest system calls. Other systems, and the
// build tag purego, get one on [os.Root].
package disk

import (
	"errors"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Open opens the directory at path, which may be a link or lead through one.
//
// Here and in Sub, a directory that may be entered but not read still opens:
// only its List fails.
func Open(path string) (store.Dir, error) { return openTop(path) }

var (
	errBadPath = errors.New("not a plain relative path")
	errLink    = errors.New("a symbolic link is in the way, and links are not followed")
)

// plain reports whether path can only lead down, also for a system that ends it at a NUL.
func plain(path string) bool { return slash.LeadsDown(path) && strings.IndexByte(path, 0) < 0 }

// sorted puts a listing in order. A name that was made anew while the directory
// was read can come twice.
func sorted(entries []store.Entry) []store.Entry {
	slices.SortFunc(entries, func(a, b store.Entry) int { return strings.Compare(a.Name, b.Name) })
	return slices.CompactFunc(entries, func(a, b store.Entry) bool { return a.Name == b.Name })
}
