package detect

import (
	"errors"
	"io/fs"
	"iter"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// These functions look beneath a directory whose own listing does not say what it is.

// hasBareVersion finds an object that has lost all the files of its root: a
// version has an inventory, and is no object itself.
func hasBareVersion(source ocfl.Source) bool {
	for _, entries := range versionListings(source) {
		if m := markersOf(entries); m.isVersion() || m.surelyObject() {
			return m.isVersion()
		}
	}
	return false
}

// hasBareContent finds an object that has lost every inventory as well.
func hasBareContent(source ocfl.Source) bool {
	for name, entries := range versionListings(source) {
		if slices.Equal(entries, []store.Entry{{Name: ocfl.DefaultContentDirectory, Kind: store.Directory}}) {
			found, err := hasObject(source.Dir, name, entries, 0, markers.surelyObject)
			return !found && err == nil
		}
	}
	return false
}

// versionListings yields the entries of each directory that is named like a version.
// The walk will report one that cannot be listed.
func versionListings(source ocfl.Source) iter.Seq2[string, []store.Entry] {
	return func(yield func(string, []store.Entry) bool) {
		for _, entry := range source.Entries {
			if entry.Kind != store.Directory || !ocfl.VersionName(entry.Name).Valid() {
				continue
			}
			if entries, _ := ocfl.List(source.Dir, entry.Name); !yield(entry.Name, entries) {
				return
			}
		}
	}
}

func hasRootExtension(source ocfl.Source, m markers) (bool, error) {
	if !m.extensions {
		return false, nil
	}
	extensions, err := ocfl.List(source.Dir, ocfl.ExtensionsName)
	return slices.ContainsFunc(extensions, func(e store.Entry) bool {
		placement, _ := ext.PlacementOf(e.Name)
		return placement == ocfl.InRoot
	}), err
}

// hasRoot looks for a declared root among the nearest directories only, since
// it may be in the hierarchy of a very large store.
func hasRoot(source ocfl.Source) (bool, error) {
	const most = 1000
	queue := subdirectories("", source.Entries)
	for i := 0; i < min(len(queue), most); i++ {
		entries, err := listIfAllowed(source.Dir, queue[i])
		if m := markersOf(entries); m.rootDeclaration || err != nil {
			return m.rootDeclaration, err
		} else if !m.surelyObject() && len(queue) < most {
			queue = append(queue, subdirectories(queue[i], entries)...)
		}
	}
	return false, nil
}

// hasObject looks for an object beneath the directory that is in no storage root.
func hasObject(top store.Dir, at string, entries []store.Entry, depth int, isObject func(markers) bool) (bool, error) {
	if depth >= ocfl.MaxDirectoryDepth {
		return false, nil
	}
	for _, beneath := range subdirectories(at, entries) {
		children, err := listIfAllowed(top, beneath)
		if err != nil {
			return false, err
		}
		if m := markersOf(children); isObject(m) {
			return true, nil
		} else if m.rootDeclaration {
			continue
		}
		if found, err := hasObject(top, beneath, children, depth+1, isObject); found || err != nil {
			return found, err
		}
	}
	return false, nil
}

// listIfAllowed skips a directory such as lost+found, which the walk will report by its name.
func listIfAllowed(top store.Dir, at string) ([]store.Entry, error) {
	entries, err := ocfl.List(top, at)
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
