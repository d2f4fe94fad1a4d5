package spec

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/mutablehead"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	e067 = &rules.Rule{
		Code: "E067", Severity: rules.Error, Citation: objectExtensions,
		Title: "A file is directly in an object's extensions directory",
		Explanation: "The extensions directory contains one directory for each extension, and nothing else. A file " +
			"directly in it belongs to no extension.",
		Remedy: "Move the file into the directory of its extension, or remove it.",
	}
	e086 = &rules.Rule{
		Code: "E086", Severity: rules.Error, Citation: rootExtensions10, Versions: only10,
		Title: "A file is directly in a root's extensions directory",
		Explanation: "The extensions directory contains one directory for each extension, and nothing else. OCFL 1.1 " +
			"calls this E112.",
		Remedy: "Move the file into the directory of its extension, or into the root itself if it is " +
			"documentation.",
	}
	e112 = &rules.Rule{
		Code: "E112", Severity: rules.Error, Citation: rootExtensions, Versions: only11,
		Title: "A file is directly in a root's extensions directory",
		Explanation: "The extensions directory contains one directory for each extension, and nothing else. OCFL 1.0 " +
			"calls this E086.",
		Remedy: "Move the file into the directory of its extension, or into the root itself if it is " +
			"documentation.",
	}
	w013 = &rules.Rule{
		Code: "W013", Severity: rules.Warning, Citation: objectExtensions,
		Title: "An object's extension is not a registered one",
		Explanation: "Clients know an extension by its registered name, and an unregistered name may conflict with a " +
			"later extension. In OCFL 1.0 this also applies to a root's extensions. The three DANS extensions count " +
			"as known.",
		Remedy: "Correct the name if it is misspelt. For a local extension, put its definition in the storage " +
			"root and ignore this warning.",
	}
	w016 = &rules.Rule{
		Code: "W016", Severity: rules.Warning, Citation: rootExtensions, Versions: only11,
		Title: "A root's extension is not a registered one",
		Explanation: "Clients know an extension by its registered name, and an unregistered name may conflict with a " +
			"later extension. The three DANS extensions count as known.",
		Remedy: "Correct the name if it is misspelt. For a local extension, put its definition in the storage " +
			"root and ignore this warning.",
	}
)

func checkObjectExtensions(o *ocfl.Object, r *check.Reporter) {
	checkExtensionsDir(o.Top.Child(ocfl.ExtensionsName), e067, w013, r)
}

func checkRootExtensions(root *ocfl.Root, r *check.Reporter) {
	checkExtensionsDir(root.Top.Child(ocfl.ExtensionsName), bySpec(root.Spec, e086, e112),
		bySpec(root.Spec, w013, w016), r)
}

func checkExtensionsDir(dir *ocfl.Node, looseFile, unregistered *rules.Rule, r *check.Reporter) {
	for node := range dir.Entries() {
		if node.IsFile() {
			shared.Stray(r.Report(looseFile, node.Place(), check.Key{node.Name()},
				"the file %q is in extensions, which may contain only directories", node.Name()), node).
				Blocks(shared.NeedRegistry[node.Name()]...)
		} else if _, known := ext.PlacementOf(node.Name()); node.IsDir() && !known {
			fault := r.Report(unregistered, node.Place(), check.Key{node.Name()},
				"%q is not the name of a registered extension", node.Name())
			if node.Name() == mutablehead.OldName {
				fault.Hint("early versions of Fedora used this name for %s", mutablehead.Name)
			} else {
				shared.Suggest(fault, node.Name(), ext.Names())
			}
		}
	}
}
