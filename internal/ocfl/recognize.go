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
	switch inventory := s.inventory || s.draftInventory; {
	case s.objectDeclaration, s.versionDir && (inventory || s.sidecar):
		return true
	case inventory && (s.sidecar || !s.otherDir): // unless it is a stray in a branch
		beneath, _ := holdsObject(source.Dir, "", source.Entries, 0, signs.declaresObject) // the walk will report what cannot be listed
		return !beneath
	default:
		return s.versionDir && (holdsBareVersion(source) || !s.otherDir && holdsBareContent(source))
	}
}

// Recognize says what a directory outside any root or object is.
func Recognize(source Source) (Role, error) {
	s := signsOf(source.Entries)
	switch {
	case s.rootDeclaration && (!s.versionDir || !s.objectDeclaration && !s.sidecar && !s.draftInventory):
		return RootRole, nil
	case s.surelyObject() && (s.objectDeclaration || s.sidecar || s.draftInventory || holdsBareContent(source)),
		s.versionDir && !s.layoutFile && holdsBareVersion(source):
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
	if found, err := holdsObject(source.Dir, "", source.Entries, 0, signs.surelyObject); found || err != nil {
		return false, err
	}
	found, err := holdsRoot(source)
	return !found, err
}

// resemblesExtension takes in another letter case or separator, as in "property_registry".
func resemblesExtension(name string) bool {
	return slices.ContainsFunc(KnownExtensions(), func(known string) bool {
		return known != InitialName && suggest.Bare(known) == suggest.Bare(name)
	})
}

// isUndeclaredRoot looks for a root's own files beside objects. A repository may keep
// registries beside its stores, so all but a layout file yield to a declared root.
func isUndeclaredRoot(source Source, s signs) (bool, error) {
	if !s.layoutFile {
		if found, err := holdsRootExtension(source, s); !found && !s.misnamedRoot {
			return false, err
		}
		if found, err := holdsRoot(source); found || err != nil {
			return false, err
		}
	}
	return holdsObject(source.Dir, "", source.Entries, 0, signs.surelyObject)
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
