package detect

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// markers are the signs of OCFL in one listing.
type markers struct {
	objectDeclaration, rootDeclaration bool
	// misnamedRoot is a name like "1=ocfl_1.1", which may be a declaration that was renamed in a transfer.
	misnamedRoot                       bool
	inventory, draftInventory, sidecar bool
	// otherDir is a directory that no object has.
	versionDir, otherDir           bool
	layoutFile, extensions, config bool
	notMarkdown                    bool
}

func markersOf(entries []store.Entry) (m markers) {
	for _, entry := range entries {
		name := entry.Name
		m.notMarkdown = m.notMarkdown || !strings.HasSuffix(name, ".md")
		if entry.Kind == store.Directory {
			m.noteDirectory(name)
		} else {
			m.noteFile(name)
		}
	}
	return m
}

func (m *markers) noteDirectory(name string) {
	switch {
	case ocfl.VersionName(name).Valid():
		m.versionDir = true
	case name == ocfl.ExtensionsName:
		m.extensions = true
	case name != ocfl.LogsName:
		m.otherDir = true
	}
}

func (m *markers) noteFile(name string) {
	switch {
	case strings.HasPrefix(name, "0=ocfl_object"):
		m.objectDeclaration = true
	case strings.HasPrefix(name, "0="+ocfl.RootDeclarationPrefix):
		m.rootDeclaration = true
	case name == ocfl.InventoryName:
		m.inventory = true
	case name == ocfl.DraftInventoryName:
		m.draftInventory = true
	case name == ocfl.LayoutFileName:
		m.layoutFile = true
	case name == ocfl.ConfigName:
		m.config = true
	case ocfl.SidecarAlgorithm(name, ocfl.InventoryName).IsHash():
		m.sidecar = true
	case len(name) <= len("0%3Docfl_1.1") && ocfl.EndsLikeDeclaration(strings.ToLower(name),
		ocfl.RootDeclarationPrefix):
		m.misnamedRoot = true
	}
}

// surelyObject requires a declaration, or any two of an inventory, a sidecar and a
// version. A stray inventory, even with its sidecar, does not hide the branches beside it.
func (m markers) surelyObject() bool {
	inventory := m.inventory || m.draftInventory
	return m.objectDeclaration || m.versionDir && (inventory || m.sidecar) || inventory && m.sidecar && !m.otherDir
}

func (m markers) declaresObject() bool { return m.objectDeclaration }

// isVersion reports whether a listing is that of a version directory, and not of an object.
func (m markers) isVersion() bool {
	return m.inventory && m.sidecar && !m.objectDeclaration && !m.versionDir
}

// InventoryStandsAlone reports whether a directory has no part of an object except an inventory and its sidecar.
func InventoryStandsAlone(entries []store.Entry) bool {
	m := markersOf(entries)
	return !m.objectDeclaration && !m.versionDir
}
