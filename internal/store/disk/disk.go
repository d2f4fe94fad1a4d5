// Package disk puts a file system behind [store.Dir].
//
// Everything is opened relative to the handle of a directory, so a directory
// that is swapped for a link during a run cannot lead anywhere else. Linux has
// its own implementation, with the fewest system calls. Other systems, and the
// build tag purego, get one on [os.Root].
package disk

import (
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Open opens the directory at path, which may be a link or lead through one.
//
// Here and in Sub, a directory that may be entered but not read still opens:
// only its List fails.
func Open(path string) (store.Dir, error) { return openTop(path) }

var (
	errBadPath      = errors.New("not a plain relative path")
	errLink         = errors.New("a symbolic link is in the way, and links are not followed")
	errNotRegular   = errors.New("not a regular file")
	errNotDirectory = absence("not a directory")
)

// absence is a reason why a path is not there.
type absence string

func (a absence) Error() string      { return string(a) }
func (absence) Is(target error) bool { return target == fs.ErrNotExist }

// plain reports whether path can only lead down. Unlike [fs.ValidPath], it lets
// through names that are not UTF-8, since disks have them.
func plain(path string) bool {
	for name := range strings.SplitSeq(path, "/") {
		if name == "" || name == "." || name == ".." {
			return false
		}
	}
	return strings.IndexByte(path, 0) < 0
}

// sorted puts a listing in order. A name that was made anew while the directory
// was read can come twice.
func sorted(entries []store.Entry) []store.Entry {
	slices.SortFunc(entries, func(a, b store.Entry) int { return strings.Compare(a.Name, b.Name) })
	return slices.CompactFunc(entries, func(a, b store.Entry) bool { return a.Name == b.Name })
}
