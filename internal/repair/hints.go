package repair

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/plan"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

const canRepair = `"ocfl-lint fix" can repair this`

// Hints is the mode that tells the user of a check which faults fix can repair without a replica.
// It goes by what the check has seen, and reads nothing more.
func Hints(run *engine.Run) error {
	run.Attach(engine.Hooks{Selector: engine.Selector{EnterRoot: hintRoot}, AfterCheck: func(i *engine.Inspection) {
		if len(i.Reporter.Faults) > 0 && i.Object.Current != nil {
			addHints(i.Object, i.Reporter.Faults)
		}
	}})
	return nil
}

func hintRoot(_ *engine.Node, batch *policy.Batch) {
	for _, fault := range batch.Faults {
		if fault.Rule.Code == "E080" { // the declaration has the right name and the wrong content
			fault.Hint("%s", canRepair)
		}
	}
}

func addHints(o *ocfl.Object, faults []*check.Fault) {
	if !hasTrustedInventory(o) {
		return
	}
	var intact map[string]bool
	for _, fault := range faults {
		path, repairable := fault.Place.Path, false
		switch fault.Rule.Code {
		case "E092":
			if intact == nil {
				intact = intactDigests(o)
			}
			repairable = hasLocalSource(o, path, intact)
		case "E003":
			repairable = o.Current.TypeSpec() == o.Spec && len(o.Declarations) == 0
		case "E007":
			repairable = o.Current.TypeSpec() == o.Spec
		case "E058", "E060", "E061", "E063":
			repairable = isCurrentPair(o, path)
		case "E001", "E015", "E023", "E067":
			repairable = plan.IsJunk(path)
		}
		if repairable {
			fault.Hint("%s", canRepair)
		}
	}
}

// hasTrustedInventory is a simpler and stricter form of the planner's test.
func hasTrustedInventory(o *ocfl.Object) bool {
	if o.SidecarCheck.Matches() {
		return o.Inventory.Usable()
	}
	if !headIsLast(o) || !o.Head.SidecarCheck.Matches() || o.Current.Latest() != o.Head.Version {
		return false
	}
	root := o.RootSidecar()
	noLaterVersion := o.Inventory.Latest() == "" || o.Inventory.Latest() == o.Head.Version
	return noLaterVersion && (o.Head.SameAsRoot || root.Node == nil || root.SameDigest(&o.Head.SidecarCheck.Sidecar))
}

func headIsLast(o *ocfl.Object) bool { return o.Head != nil && o.Head == o.Versions[len(o.Versions)-1] }

// isCurrentPair reports whether a path is that of the root inventory, the head's copy or the sidecar of either, and
// the other pair is sound.
func isCurrentPair(o *ocfl.Object, path string) bool {
	if !headIsLast(o) {
		return false
	}
	isSound := func(c *ocfl.SidecarCheck) bool {
		return c.Matches() && c.Sidecar.Algorithm == c.Wanted && c.Sidecar.Rest == ocfl.InventoryName
	}
	switch slash.Parent(path) {
	case "":
		return isSound(&o.Head.SidecarCheck)
	case o.Head.Path:
		return isSound(&o.SidecarCheck) && (o.Head.SameAsRoot || !o.Head.SidecarCheck.Matches())
	default:
		return false
	}
}

func intactDigests(o *ocfl.Object) map[string]bool {
	intact := map[string]bool{}
	for _, file := range o.Content.Files {
		if file.Sound && len(file.Expected()) > 0 {
			intact[ocfl.LowerDigest(file.Expected()[0].Value)] = true
		}
	}
	return intact
}

func hasLocalSource(o *ocfl.Object, path string, intact map[string]bool) bool {
	file := o.Content.Absent[path]
	if node, _ := o.Top.Find(path); node.IsFile() {
		file = node.ContentFile
	}
	if file == nil || len(file.Expected()) == 0 || !plan.IsContentPath(o.Current, path) {
		return false
	}
	if slices.ContainsFunc(file.Expected(), func(e ocfl.ExpectedDigest) bool { return !e.Fixity && file.Meets(&e) }) {
		return false
	}
	expected := file.Expected()[0]
	canBeUndone := expected.Cause != cause.None && expected.Cause != cause.Emptied
	return canBeUndone || intact[ocfl.LowerDigest(expected.Value)] || file.Problem() != nil && file.Problem().SameDigest
}
