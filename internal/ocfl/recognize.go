package ocfl

import (
	"bytes"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

// Role is what a directory is, going by its listing.
type Role uint8

// The roles.
const (
	PlainRole Role = iota
	RootRole
	ObjectRole
	ExtensionRole
)

// IsObject reports whether a directory of a root's hierarchy is an object, or what is left of one.
func IsObject(source Source) bool {
	s := signsOf(source.Entries)
	return s.surelyObject() || (s.inventory || s.draftInventory) && !s.otherDir ||
		s.versionDir && (holdsBareVersion(source) || !s.otherDir && holdsBareContent(source))
}

// Recognize says what a directory outside any root or object is.
func Recognize(source Source) (Role, error) {
	s := signsOf(source.Entries)
	switch {
	case s.rootDeclaration && (!s.versionDir || !s.objectDeclaration && !s.sidecar && !s.draftInventory):
		return RootRole, nil
	case s.surelyObject() && (s.objectDeclaration || s.sidecar), s.versionDir && !s.layoutFile && holdsBareVersion(source):
		return ObjectRole, nil
	}
	for _, guess := range []struct {
		role  Role
		holds func(Source, signs) (bool, error)
	}{{ExtensionRole, isLoneExtension}, {RootRole, isUndeclaredRoot}, {ObjectRole, holdsOCFLInventory}} {
		if holds, err := guess.holds(source, s); holds || err != nil {
			return guess.role, err
		}
	}
	return PlainRole, nil
}

// isLoneExtension goes by the name, unless stores are merely filed under it.
func isLoneExtension(source Source, s signs) (bool, error) {
	if _, known := HomeOf(source.Name); !known || !s.notMarkdown || s.config || source.Name == InitialName {
		return s.config && (known || resemblesExtension(source.Name)), nil
	}
	if found, err := holdsObject(source.Dir, "", source.Entries, 0); found || err != nil {
		return false, err
	}
	found, err := holdsRoot(source)
	return !found, err
}

// resemblesExtension takes in a slip in one of the long names, such as "property_registry".
func resemblesExtension(name string) bool {
	nearest, found := suggest.Nearest(name, KnownExtensions())
	return found && nearest != InitialName
}

// isUndeclaredRoot looks for a root's own files beside objects. A repository
// may keep registries beside its stores, so those alone yield to a declared root.
func isUndeclaredRoot(source Source, s signs) (bool, error) {
	if !s.layoutFile && !s.misnamedRoot {
		if found, err := holdsRootExtension(source, s); !found {
			return false, err
		}
		if found, err := holdsRoot(source); found || err != nil {
			return false, err
		}
	}
	return holdsObject(source.Dir, "", source.Entries, 0)
}

// holdsOCFLInventory looks inside, since other tools have an inventory.json too.
func holdsOCFLInventory(source Source, s signs) (bool, error) {
	name := InventoryName
	if !s.inventory {
		name = DraftInventoryName
	}
	if !slices.Contains(source.Entries, store.Entry{Name: name, Kind: store.Regular}) {
		return false, nil
	}
	file, err := source.Dir.Open(name)
	if err != nil {
		return false, err
	}
	defer file.Close()
	start, err := fill(file, make([]byte, 0, 64<<10))
	return bytes.Contains(start, []byte("//ocfl.")) || bytes.Contains(start, []byte(`"digestAlgorithm"`)), err
}
