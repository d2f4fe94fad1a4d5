package setup

import (
	"fmt"
	"iter"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
)

// found is a storage root, an object outside any root, or an extension's directory outside both.
type found struct {
	// path leads from the directory that was searched, which is "".
	path string
	role detect.Role
}

// HoldsOCFL reports whether a check of the directory would find anything to check.
// It also reports true if a part cannot be read, so that the check can say so.
func HoldsOCFL(dir string) bool {
	for range search(dir) {
		return true
	}
	return false
}

// search yields what is OCFL at or beneath a directory on disk. It does not look inside what it finds.
func search(dir string) iter.Seq2[found, error] {
	return func(yield func(found, error) bool) {
		top, err := disk.Open(dir)
		if err != nil {
			yield(found{}, err)
			return
		}
		defer top.Close()
		searchAt(top, "", yield)
	}
}

func searchAt(top store.Dir, path string, yield func(found, error) bool) (more bool) {
	role := detect.Plain
	source, err := ocfl.OpenSource(top, path)
	if err == nil {
		role, err = detect.RoleOf(source)
		source.Close()
	}
	if err != nil {
		return yield(found{}, fmt.Errorf("cannot search %s: %w", slash.Join(".", path), err))
	}
	if role != detect.Plain {
		return yield(found{path, role}, nil)
	}
	for _, entry := range source.Entries {
		enter := entry.Kind == store.Directory && entry.Name != ".git"
		if enter && !searchAt(top, slash.Join(path, entry.Name), yield) {
			return false
		}
	}
	return true
}
