package spec

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	e001 = &rules.Rule{
		Code: "E001", Severity: rules.Error, Citation: objectStructure,
		Title: "Something in an object's root does not belong there",
		Explanation: "The root of an object contains only its declaration, the inventory and its sidecar, the " +
			"version directories, logs and extensions. No digest covers anything else, and clients may not keep it.",
		Remedy: "Move it into a new version or into logs if it matters, and remove it if not.",
	}
	e063 = &rules.Rule{
		Code: "E063", Severity: rules.Error, Citation: versionInventory,
		Title: "An object has no inventory",
		Explanation: "The inventory.json in an object's root says what the object contains and how to rebuild each " +
			"version. No client can read the object without it.",
		Remedy: "Copy the inventory and its sidecar from the latest version directory, or restore them from a " +
			"replica.",
	}
)

func checkObjectRoot(o *ocfl.Object, r *check.Reporter) {
	if o.Inventory.Missing() {
		fault := r.Report(e063, o.Inventory.Place(), check.Key{ocfl.InventoryName},
			"the object has no %s", ocfl.InventoryName).Blocks(allOfAnObject...)
		switch head := o.Head; {
		case head == nil || !head.SidecarCheck.Matches():
		case mayLackLaterVersion(o):
			fault.Hint("%s", lostVersionHint(head))
		default:
			fault.Hint("the copy in %s matches its sidecar: restore it from there", head.Path)
		}
		shared.Lookalike(fault, &o.Top, ocfl.InventoryName)
	}
	for node := range o.Top.Entries() {
		if !node.IsSpecial() && !belongsInObjectRoot(o, node) {
			fault := r.Report(e001, node.Place(), check.ListKey(),
				"the %s %q does not belong in an object's root", kindOf(node), node.Name())
			shared.Stray(fault, node)
			if containsObject(node) {
				fault.Hint("it contains an OCFL object, which was not checked; an object cannot be inside another one").
					Blocks(allOfAnObject...)
			} else if node.IsDir() {
				shared.Suggest(fault, node.Name(), []string{ocfl.LogsName, ocfl.ExtensionsName})
			}
		}
	}
}

func containsObject(dir *ocfl.Node) bool {
	for node := range dir.Descendants() {
		if strings.HasPrefix(node.Name(), "0="+ocfl.ObjectDeclarationPrefix) {
			return true
		}
	}
	return false
}

func belongsInObjectRoot(o *ocfl.Object, node *ocfl.Node) bool {
	name := node.Name()
	if node.IsDir() {
		return name == ocfl.LogsName || name == ocfl.ExtensionsName || ocfl.VersionName(name).Valid()
	}
	for _, declaration := range o.Declarations {
		if declaration.Node == node {
			return o.Declared() == "" || isSecondDeclaration(declaration) // the declaration's check reports those
		}
	}
	return isInventoryOrSidecar(node, &o.SidecarCheck)
}

// isInventoryOrSidecar accepts a sidecar in any algorithm if the inventory could not be read.
func isInventoryOrSidecar(file *ocfl.Node, sidecarCheck *ocfl.SidecarCheck) bool {
	if file.Name() == ocfl.InventoryName || file == sidecarCheck.Sidecar.Node {
		return true
	}
	algorithm, found := strings.CutPrefix(file.Name(), ocfl.InventoryName+".")
	return found && sidecarCheck.Wanted == digest.Unknown && digest.Lookup(algorithm).IsHash()
}

func kindOf(node *ocfl.Node) string {
	if node.IsDir() {
		return "directory"
	}
	return "file"
}

func checkNoStore(dir check.DirWithoutStore, r *check.Reporter) {
	hint := "there is no OCFL object or storage root in or below this directory; is the path right?"
	if dir.Empty {
		hint = "the directory is empty; is the path right, and the storage mounted?"
	}
	if dir.Remembered {
		hint = "the ledger knows objects here; is the storage mounted? If they were withdrawn, remove the directory, " +
			"and accept their loss after the next run"
	}
	r.Report(e003, ocfl.Place{}, check.Key{}, "there is no declaration of an object or a storage root").
		Hint("%s", hint).Blocks(allOfAStore...)
	if !dir.IsCopy { // otherwise it may be meant as an object
		r.Report(e063, ocfl.Place{}, check.Key{ocfl.InventoryName}, "there is no %s", ocfl.InventoryName).
			Hint("%s", hint)
	}
}
