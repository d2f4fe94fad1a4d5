package ocfl

import (
	"bytes"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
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

// signs are the marks of OCFL in one listing.
type signs struct {
	objectDeclaration, rootDeclaration bool
	inventory, draftInventory, sidecar bool
	versionDir, otherDir               bool
	layoutFile, extensions, config     bool
	notMarkdown                        bool
}

func signsOf(entries []store.Entry) (s signs) {
	for _, entry := range entries {
		name := entry.Name
		s.notMarkdown = s.notMarkdown || !strings.HasSuffix(name, ".md")
		switch {
		case entry.Kind == store.Directory && VersionName(name).Valid():
			s.versionDir = true
		case entry.Kind == store.Directory:
			s.otherDir, s.extensions = true, s.extensions || name == ExtensionsName
		case strings.HasPrefix(name, "0=ocfl_object"):
			s.objectDeclaration = true
		case strings.HasPrefix(name, "0="+RootDeclarationPrefix):
			s.rootDeclaration = true
		case name == InventoryName:
			s.inventory = true
		case name == DraftInventoryName:
			s.draftInventory = true
		case name == LayoutFileName:
			s.layoutFile = true
		case name == ConfigName:
			s.config = true
		case sidecarAlgorithm(name, InventoryName).IsHash():
			s.sidecar = true
		}
	}
	return s
}

// surelyObject wants a declaration, or any two of an inventory, a sidecar and a version.
func (s signs) surelyObject() bool {
	inventory := s.inventory || s.draftInventory
	return s.objectDeclaration || inventory && (s.sidecar || s.versionDir) || s.sidecar && s.versionDir
}

// IsObject reports whether a directory of a root's hierarchy is an object. A
// stray inventory does not hide the branches beside it.
func IsObject(source Source) bool {
	s := signsOf(source.Entries)
	return s.surelyObject() || (s.inventory || s.draftInventory) && !s.otherDir || s.versionDir && holdsBareVersion(source)
}

// holdsBareVersion finds an object that has lost all the files of its root: its
// first version has an inventory, and is no object itself.
func holdsBareVersion(source Source) bool {
	at := slices.IndexFunc(source.Entries, func(e store.Entry) bool {
		return e.Kind == store.Directory && VersionName(e.Name).Valid() && VersionName(e.Name).Number() == "1"
	})
	if at < 0 {
		return false
	}
	entries, _ := listAt(source.Dir, source.Entries[at].Name) // the walk will report what it cannot list
	s := signsOf(entries)
	return s.inventory && !s.objectDeclaration && !s.versionDir
}

// InventoryStandsAlone reports whether a directory holds no more of an object
// than an inventory and its sidecar.
func InventoryStandsAlone(entries []store.Entry) bool {
	s := signsOf(entries)
	return !s.objectDeclaration && !s.versionDir
}

// Recognize says what a directory outside any root or object is.
func Recognize(source Source) (Role, error) {
	s := signsOf(source.Entries)
	switch {
	case s.rootDeclaration && (!s.surelyObject() || !s.versionDir || !s.objectDeclaration && !s.sidecar):
		return RootRole, nil
	case s.surelyObject(), s.versionDir && !s.layoutFile && holdsBareVersion(source):
		return ObjectRole, nil
	}
	if _, known := HomeOf(source.Name); known && s.notMarkdown && (s.config || source.Name != InitialName) {
		return ExtensionRole, nil
	}
	if s.layoutFile || s.extensions {
		if undeclared, err := isUndeclaredRoot(source, s); undeclared || err != nil {
			return RootRole, err
		}
	}
	// Other tools have an inventory.json too.
	if s.inventory || s.draftInventory {
		if ours, err := holdsOCFLInventory(source, s); ours || err != nil {
			return ObjectRole, err
		}
	}
	return PlainRole, nil
}

// RecognizeAbove is Recognize for a directory above the one that was asked for.
// It lists that directory, which may be vast, only if a sign of OCFL is there.
func RecognizeAbove(top store.Dir, at string) (Role, error) {
	for _, name := range probedNames {
		_, err := top.Stat(path.Join(at, name))
		if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
			continue
		}
		if err != nil {
			return PlainRole, err
		}
		if strings.HasPrefix(name, "0="+ObjectDeclarationPrefix) {
			return ObjectRole, nil
		}
		return recognizeAt(top, at, strings.HasPrefix(name, "0="))
	}
	return PlainRole, nil
}

var probedNames = func() (names []string) {
	for _, prefix := range []string{RootDeclarationPrefix, ObjectDeclarationPrefix} {
		for _, spec := range slices.Backward(Specs) {
			names = append(names, "0="+prefix+string(spec))
		}
	}
	return append(names, InventoryName, DraftInventoryName, LayoutFileName, ExtensionsName)
}()

func recognizeAt(top store.Dir, at string, declaredRoot bool) (Role, error) {
	if declaredRoot {
		return RootRole, nil
	}
	source, err := OpenSource(top, at)
	if errors.Is(err, fs.ErrPermission) {
		return PlainRole, nil
	} else if err != nil {
		return PlainRole, err
	}
	defer source.Close()
	role, err := Recognize(source)
	// A stray inventory does not make all that lies beneath it an object's content.
	if role == ExtensionRole || role == ObjectRole && InventoryStandsAlone(source.Entries) {
		role = PlainRole
	}
	return role, err
}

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

// isUndeclaredRoot looks for a layout file or a root extension beside objects.
func isUndeclaredRoot(source Source, s signs) (bool, error) {
	if !s.layoutFile {
		extensions, err := listAt(source.Dir, ExtensionsName)
		if err != nil || !slices.ContainsFunc(extensions, func(e store.Entry) bool {
			home, _ := HomeOf(e.Name)
			return home == InRoot
		}) {
			return false, err
		}
	}
	return holdsObject(source.Dir, "", source.Entries, 0)
}

func holdsObject(top store.Dir, at string, entries []store.Entry, depth int) (bool, error) {
	for _, entry := range entries {
		if entry.Kind != store.Directory || entry.Name == ".git" || depth >= MaxDirectoryDepth {
			continue
		}
		beneath := path.Join(at, entry.Name)
		children, err := listAt(top, beneath)
		if err != nil {
			return false, err
		}
		if s := signsOf(children); s.surelyObject() {
			return true, nil
		} else if s.rootDeclaration {
			continue
		}
		if found, err := holdsObject(top, beneath, children, depth+1); found || err != nil {
			return found, err
		}
	}
	return false, nil
}
