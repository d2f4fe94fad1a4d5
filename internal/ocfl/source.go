package ocfl

import (
	"path"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Source is an open directory with its listing.
type Source struct {
	Dir     store.Dir
	Entries []store.Entry
	// Name is the directory's own name, if it has one.
	Name string
	// WorkTreeTop is set where the caller knows what the listing cannot show:
	// that the directory is the top of a git work tree.
	WorkTreeTop bool

	opened bool
}

// OpenSource opens and lists the directory at a path, where "" is parent itself.
func OpenSource(parent store.Dir, at string) (source Source, err error) {
	source.Dir = parent
	if at != "" {
		if source.Dir, err = parent.Sub(at); err != nil {
			return Source{}, err
		}
		source.Name, source.opened = path.Base(at), true
	}
	if source.Entries, err = source.Dir.List(); err != nil {
		source.Close()
		return Source{}, err
	}
	return source, nil
}

// Close releases what OpenSource opened.
func (s Source) Close() {
	if s.opened {
		_ = s.Dir.Close() // nothing was written, so nothing can be lost
	}
}

func listAt(parent store.Dir, at string) ([]store.Entry, error) {
	source, err := OpenSource(parent, at)
	source.Close()
	return source.Entries, err
}
