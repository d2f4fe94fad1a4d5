package ocfl

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// signs are the marks of OCFL in one listing.
type signs struct {
	objectDeclaration, rootDeclaration bool
	// misnamedRoot is a name like "1=ocfl_1.1", as a transfer may leave of a declaration.
	misnamedRoot                       bool
	inventory, draftInventory, sidecar bool
	// otherDir is a directory that no object has.
	versionDir, otherDir           bool
	layoutFile, extensions, config bool
	notMarkdown                    bool
}

func signsOf(entries []store.Entry) (s signs) {
	for _, entry := range entries {
		name := entry.Name
		s.notMarkdown = s.notMarkdown || !strings.HasSuffix(name, ".md")
		if entry.Kind == store.Directory {
			s.noteDirectory(name)
		} else {
			s.noteFile(name)
		}
	}
	return s
}

func (s *signs) noteDirectory(name string) {
	switch {
	case VersionName(name).Valid():
		s.versionDir = true
	case name == ExtensionsName:
		s.extensions = true
	case name != LogsName:
		s.otherDir = true
	}
}

func (s *signs) noteFile(name string) {
	switch {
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
	case len(name) <= len("0%3Docfl_1.1") && endsLikeDeclaration(strings.ToLower(name), RootDeclarationPrefix):
		s.misnamedRoot = true
	}
}

// surelyObject wants a declaration, or any two of an inventory, a sidecar and a
// version. A stray inventory, even with its sidecar, does not hide the branches beside it.
func (s signs) surelyObject() bool {
	inventory := s.inventory || s.draftInventory
	return s.objectDeclaration || s.versionDir && (inventory || s.sidecar) || inventory && s.sidecar && !s.otherDir
}

func (s signs) declaresObject() bool { return s.objectDeclaration }

// isVersion reports whether a listing is that of a version directory, and not of an object.
func (s signs) isVersion() bool {
	return s.inventory && s.sidecar && !s.objectDeclaration && !s.versionDir
}

// InventoryStandsAlone reports whether a directory holds no more of an object
// than an inventory and its sidecar.
func InventoryStandsAlone(entries []store.Entry) bool {
	s := signsOf(entries)
	return !s.objectDeclaration && !s.versionDir
}
