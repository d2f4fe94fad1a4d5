package plan

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ext/mutablehead"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// This file says which paths of an object are content, and which are strays.

func (p *objectPlanner) markListed(inv *inventory) {
	for path := range inv.Manifest.Paths() {
		p.listed[path.Text] = true
	}
}

// strays returns the files that may be content under a wrong name. Logs, extensions, inventories, declarations and
// the files of versions that are not known may not.
func (p *objectPlanner) strays() (nodes []*ocfl.Node) {
	for node := range p.Tree.Top.Descendants() {
		first, _, _ := strings.Cut(node.Path, "/")
		parent := versionDirOf(node.Path)
		isOCFLFile := strings.HasPrefix(node.Name(), ocfl.InventoryName) || strings.HasPrefix(node.Name(), "0=")
		switch {
		case !node.IsFile(), node.ContentFile != nil, p.listed[node.Path], p.gone[node.Path]:
		case parent != "" && !p.known[parent], parent == "" && (first == ocfl.LogsName || first == ocfl.ExtensionsName):
		case slash.Parent(node.Path) == parent && isOCFLFile:
		default:
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// contentOf returns the files that an inventory lists in the content directories of its versions.
func contentOf(inv *inventory) []listedFile {
	return filesOf(inv, func(path string) bool { return IsContentPath(inv.Inventory, path) })
}

// IsContentPath reports whether a path lies in the content directory of one of an inventory's versions.
func IsContentPath(inv *ocfl.Inventory, path string) bool {
	version, rest, _ := strings.Cut(path, "/")
	name := ocfl.VersionName(version)
	return name.Valid() && inv.Version(name) != nil && strings.HasPrefix(rest, inv.ContentName()+"/")
}

// filesOf leaves out each path that is not where content belongs. So no inventory can steer a write to another place.
func filesOf(inv *inventory, isContent func(path string) bool) (files []listedFile) {
	for path := range inv.Manifest.Sorted() {
		file := listedFile{
			path: path.Text, algorithm: inv.Algorithm, digest: ocfl.LowerDigest(inv.Manifest.DigestOf(path)),
			lister: "the inventory", code: "E092",
		}
		if isContent(path.Text) && slash.LeadsDown(path.Text) && file.algorithm.WellFormed(file.digest) {
			files = append(files, file)
		}
	}
	return files
}

// versionDirOf returns the version directory or the mutable head that a path lies in, or "".
func versionDirOf(path string) string {
	if first, _, beneath := strings.Cut(path, "/"); beneath && ocfl.VersionName(first).Valid() {
		return first
	}
	if parts := strings.SplitN(path, "/", 4); len(parts) == 4 && parts[0] == ocfl.ExtensionsName {
		if (parts[1] == mutablehead.Name || parts[1] == mutablehead.OldName) && strings.EqualFold(parts[2], "head") {
			return strings.Join(parts[:3], "/")
		}
	}
	return ""
}
