package shared

import (
	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// NeedPropertyRegistry lists the codes that cannot be checked without a usable property registry.
var NeedPropertyRegistry = []string{"OVP010", "OVP011", "OVP012", "OVP014"}

// NeedRegistry lists the codes that cannot be checked without each registry.
var NeedRegistry = map[string][]string{
	dans.PropertyRegistry:        NeedPropertyRegistry,
	dans.PackagingFormatRegistry: {"OVP013", "BAG009"},
}

// OnExtension runs a check on the directories of one extension, unless they are misplaced.
func OnExtension(name string, run check.Extension) check.Extension {
	return func(e *ocfl.Extension, r *check.Reporter) {
		if e.Name == name && !e.Misplaced {
			run(e, r)
		}
	}
}

// FixCanDoThis ends the hint for a fault that is left by a manual edit, and that the fix command can correct.
const FixCanDoThis = `"ocfl-lint fix --edits" can do this`

// EditableSidecar is [Sidecar] for a file that people edit, and whose sidecar the fix command can update.
func EditableSidecar(r *check.Reporter, codes SidecarRules, checked *ocfl.SidecarCheck) {
	before := len(r.Faults)
	Sidecar(r, codes, checked)
	for _, fault := range r.Faults[before:] {
		if fault.Cause == cause.None {
			fault.Hint(`if you know that the file is correct, "ocfl-lint fix --edits" writes its sidecar`)
		}
	}
}

// MisnamedCopies reports the files beside the one called name whose names differ from it only in letter case or
// punctuation. Someone may be editing such a copy, but clients do not read it.
func MisnamedCopies(r *check.Reporter, rule *rules.Rule, dir *ocfl.Node, name string) {
	for node := range dir.Entries() {
		other := node.Name()
		isBackup := cause.OfStray(other) != "" // such as "name~" or "._name"
		if other != name && node.IsFile() && suggest.Bare(other) == suggest.Bare(name) && !isBackup {
			r.Report(rule, node.Place(), check.Key{"copy", other}, "clients read only %s, and not %s", name, other).
				Hint("move any changes in it to %s, and then remove it", name)
		}
	}
}

// AboutExtensionName reports whether a violation in a config.json is one that EXT002 covers.
func AboutExtensionName(v jsondoc.Violation) bool {
	const key = "extensionName"
	return len(v.Path) == 1 && (v.Path[0] == key || v.Kind == jsondoc.UnknownKey && v.Nearest == key)
}
