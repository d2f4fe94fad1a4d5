package ocfl

import (
	"errors"
	"io/fs"
	"iter"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// These look beneath a directory whose own listing does not say what it is.

// holdsBareVersion finds an object that has lost all the files of its root: a
// version has an inventory, and is no object itself.
func holdsBareVersion(source Source) bool {
	for _, entries := range versionListings(source) {
		if s := signsOf(entries); s.isVersion() || s.surelyObject() {
			return s.isVersion()
		}
	}
	return false
}

// holdsBareContent finds an object that has lost every inventory as well.
func holdsBareContent(source Source) bool {
	for name, entries := range versionListings(source) {
		if slices.Equal(entries, []store.Entry{{Name: DefaultContentDirectory, Kind: store.Directory}}) {
			found, err := holdsObject(source.Dir, name, entries, 0, signs.surelyObject)
			return !found && err == nil
		}
	}
	return false
}

// versionListings yields the entries of each directory that is named like a version.
// The walk will report one that cannot be listed.
func versionListings(source Source) iter.Seq2[string, []store.Entry] {
	return func(yield func(string, []store.Entry) bool) {
		for _, entry := range source.Entries {
			if entry.Kind != store.Directory || !VersionName(entry.Name).Valid() {
				continue
			}
			if entries, _ := listAt(source.Dir, entry.Name); !yield(entry.Name, entries) {
				return
			}
		}
	}
}

func holdsRootExtension(source Source, s signs) (bool, error) {
	if !s.extensions {
		return false, nil
	}
	extensions, err := listAt(source.Dir, ExtensionsName)
	return slices.ContainsFunc(extensions, func(e store.Entry) bool {
		home, _ := HomeOf(e.Name)
		return home == InRoot
	}), err
}

// holdsRoot looks for a declared root among the nearest directories only, since
// it may be in the hierarchy of a vast store.
func holdsRoot(source Source) (bool, error) {
	const most = 1000
	queue := subdirectories("", source.Entries)
	for i := 0; i < min(len(queue), most); i++ {
		entries, err := listIfAllowed(source.Dir, queue[i])
		if s := signsOf(entries); s.rootDeclaration || err != nil {
			return s.rootDeclaration, err
		} else if !s.surelyObject() && len(queue) < most {
			queue = append(queue, subdirectories(queue[i], entries)...)
		}
	}
	return false, nil
}

// holdsObject looks for an object that lies in no root beneath the directory.
func holdsObject(top store.Dir, at string, entries []store.Entry, depth int, isObject func(signs) bool) (bool, error) {
	if depth >= MaxDirectoryDepth {
		return false, nil
	}
	for _, beneath := range subdirectories(at, entries) {
		children, err := listIfAllowed(top, beneath)
		if err != nil {
			return false, err
		}
		if s := signsOf(children); isObject(s) {
			return true, nil
		} else if s.rootDeclaration {
			continue
		}
		if found, err := holdsObject(top, beneath, children, depth+1, isObject); found || err != nil {
			return found, err
		}
	}
	return false, nil
}

// listIfAllowed passes over a directory such as lost+found, which the walk will report by its name.
func listIfAllowed(top store.Dir, at string) ([]store.Entry, error) {
	entries, err := listAt(top, at)
	if errors.Is(err, fs.ErrPermission) {
		return nil, nil
	}
	return entries, err
}

func subdirectories(at string, entries []store.Entry) (paths []string) {
	for _, entry := range entries {
		if entry.Kind == store.Directory && entry.Name != ".git" {
			paths = append(paths, slash.Join(at, entry.Name))
		}
	}
	return paths
}
