package spec

import (
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/schemaregistry"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e089 = &rules.Rule{
		Code: "E089", Severity: rules.Error, Citation: filesystemFeatures,
		Title: "A pipe, a socket or a device is in the store",
		Explanation: "Only regular files and directories survive a copy to other storage. Anything else has no " +
			"content that a digest could cover, and ocfl-lint never opens it.",
		Remedy: "Remove it. To preserve such things, put them in a disk image or an archive and store that file.",
	}
	e090 = &rules.Rule{
		Code: "E090", Severity: rules.Error, Citation: filesystemFeatures,
		Title: "A symbolic or hard link is in the store",
		Explanation: "Links do not survive a copy to object storage or to another system, and a change to one file " +
			"also changes the linked one. ocfl-lint never follows a symbolic link. A hard-linked file is still " +
			"verified.",
		Remedy: "Replace the link with a copy of the file. The manifest already lets versions share content. " +
			"Backup tools that hard-link snapshots also cause this.",
	}
)

func checkFileKinds(tree *ocfl.Tree, r *check.Reporter) {
	for node := range tree.Top.Descendants() {
		switch {
		case node.Kind == store.Symlink:
			r.Report(e090, node.Place(), check.ListKey(), "%s is a symbolic link, which was not followed", node.Name()).
				Blocks(blockedBy(tree, node)...)
		case node.Kind == store.Special:
			r.Report(e089, node.Place(), check.ListKey(),
				"%s is a pipe, a socket or a device, which was not opened", node.Name()).
				Blocks(blockedBy(tree, node)...)
		case node.HardLinked:
			r.Report(e090, node.Place(), check.ListKey(), "%s has more than one hard link", node.Name())
		}
	}
}

// blockedBy returns the codes that cannot be checked because the node was not read.
func blockedBy(tree *ocfl.Tree, node *ocfl.Node) []string {
	first, _, nested := strings.Cut(node.Path, "/")
	switch {
	case node.ContentFile != nil && tree.Top.Child(ocfl.DraftInventoryName) != nil:
		return []string{"DFT009"}
	case node.ContentFile != nil && strings.HasPrefix(node.Path, ocfl.ExtensionsName+"/"+schemaregistry.Name+"/"):
		return []string{"SCH004"}
	case node.ContentFile != nil, ocfl.VersionName(first).Valid() && nested:
		return contentRules
	case first == ocfl.LogsName, strings.HasPrefix(first, "0="), isDocumentation(first) &&
		!ext.AffectsObjects(first, ""):
		return nil
	case first == ocfl.ExtensionsName, first == ocfl.DraftInventoryName:
		return allOfAStore
	default:
		return allOfAnObject
	}
}

func isDocumentation(name string) bool {
	return slices.Contains([]string{".txt", ".md", ".html", ".pdf"}, path.Ext(name)) || name == "README"
}
