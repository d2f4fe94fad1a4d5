package detect

import (
	"bytes"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

// Role is what a directory is, according to its listing.
type Role uint8

// The roles.
const (
	Plain Role = iota
	Root
	Object
	Extension
)

// IsObject reports whether a directory of a root's hierarchy is an object, or what is left of one.
func IsObject(source ocfl.Source) bool {
	m := markersOf(source.Entries)
	switch inventory := m.inventory || m.draftInventory; {
	case m.objectDeclaration, m.versionDir && (inventory || m.sidecar):
		return true
	case inventory && (m.sidecar || !m.otherDir): // unless it is a stray in a branch
		beneath, _ := hasObject(source.Dir, "", source.Entries, 0,
			markers.declaresObject) // the walk will report what cannot be listed
		return !beneath
	default:
		return m.versionDir && (hasBareVersion(source) || !m.otherDir && hasBareContent(source))
	}
}

// RoleOf says what a directory outside any root or object is.
func RoleOf(source ocfl.Source) (Role, error) {
	m := markersOf(source.Entries)
	switch {
	case m.rootDeclaration && (!m.versionDir || !m.objectDeclaration && !m.sidecar && !m.draftInventory):
		return Root, nil
	case m.surelyObject() && (m.objectDeclaration || m.sidecar || m.draftInventory || hasBareContent(source)),
		m.versionDir && !m.layoutFile && hasBareVersion(source):
		return Object, nil
	}
	for _, guess := range []struct {
		role  Role
		holds func(ocfl.Source, markers) (bool, error)
	}{{Extension, isLoneExtension}, {Root, isUndeclaredRoot}, {Object, hasOCFLInventory}} {
		if holds, err := guess.holds(source, m); holds || err != nil {
			return guess.role, err
		}
	}
	return Plain, nil
}

// isLoneExtension decides by the directory's name, unless the directory contains stores.
func isLoneExtension(source ocfl.Source, m markers) (bool, error) {
	if _, known := ext.PlacementOf(source.Name); !known || !m.notMarkdown || m.config || source.Name == ext.Initial {
		return m.config && (known || resemblesExtension(source.Name)), nil
	}
	if found, err := hasObject(source.Dir, "", source.Entries, 0, markers.surelyObject); found || err != nil {
		return false, err
	}
	found, err := hasRoot(source)
	return !found, err
}

// resemblesExtension accepts another letter case or separator, as in "property_registry".
func resemblesExtension(name string) bool {
	return slices.ContainsFunc(ext.Names(), func(known string) bool {
		return known != ext.Initial && suggest.Bare(known) == suggest.Bare(name)
	})
}

// isUndeclaredRoot looks for a root's own files beside objects. A repository may keep
// registries beside its stores, so without a layout file, a declared root beneath the directory decides against it.
func isUndeclaredRoot(source ocfl.Source, m markers) (bool, error) {
	if !m.layoutFile {
		if found, err := hasRootExtension(source, m); !found && !m.misnamedRoot {
			return false, err
		}
		if found, err := hasRoot(source); found || err != nil {
			return false, err
		}
	}
	return hasObject(source.Dir, "", source.Entries, 0, markers.surelyObject)
}

// hasOCFLInventory reads the start of the file, because other tools have an inventory.json too.
func hasOCFLInventory(source ocfl.Source, m markers) (bool, error) {
	name := ocfl.InventoryName
	if !m.inventory {
		name = ocfl.DraftInventoryName
	}
	if !slices.Contains(source.Entries, store.Entry{Name: name, Kind: store.Regular}) {
		return false, nil
	}
	file, err := source.Dir.Open(name)
	if err != nil {
		return false, err
	}
	defer file.Close()
	start, err := ocfl.Fill(file, make([]byte, 0, 64<<10))
	return bytes.Contains(start, []byte("//ocfl.")) || bytes.Contains(start, []byte(`"digestAlgorithm"`)), err
}
