// Package trait says how the engine must treat a rule. A rule states its traits where it is declared:
//
//	var e092 = trait.With(trait.ReadsContent, &rules.Rule{Code: "E092", ...})
//
// They are kept here, and not in rules.Rule, so that they are no part of the public API.
package trait

import "github.com/ocfl-lint/ocfl-lint/rules"

// Set holds traits, joined with |.
type Set uint

// The traits.
const (
	// ReadsContent marks a rule that is fully checked only by a run that reads content files.
	ReadsContent Set = 1 << iota
	// NeedsLayout marks a rule for objects that needs the storage layout of their root.
	NeedsLayout
	// NeedsRegistry marks a rule for objects that needs a registry of their root.
	NeedsRegistry
	// NeedsHistory marks a rule that needs an earlier state, from git's base or the ledger.
	NeedsHistory
	// NeedsMode marks a rule that only some runs can report, such as those in a git work tree.
	NeedsMode
	// NeedsBags and NeedsLargeObjects mark the optional rules, which are off without --bags or --large-objects.
	NeedsBags
	NeedsLargeObjects
	// NeedsReplicas marks a rule that is off without --replica.
	NeedsReplicas
	// CopyLacksObject, CopyIsBehind and CopyDisagrees say in which column of the table of copies a finding counts.
	CopyLacksObject
	CopyIsBehind
	CopyDisagrees
	// NotChecked marks a rule that means "not checked", not "damaged". Its severity cannot be changed.
	NotChecked
	// CannotBeIgnored marks a rule that no flag, config or baseline can hide.
	CannotBeIgnored
	// AlwaysSelected marks a rule that stands for faults which policy has already let through, so that a selection
	// must not hide it.
	AlwaysSelected
	// NeverInBaseline marks a rule whose findings a baseline does not hide, though a config can.
	NeverInBaseline
)

// declared is written only while packages are initialized.
var declared = map[*rules.Rule]Set{}

// With gives a rule its traits, and returns it. Call it only in a package-level declaration.
func With(traits Set, rule *rules.Rule) *rules.Rule {
	declared[rule] = traits
	return rule
}

// Has reports whether a rule has at least one of the traits. A copy of a rule has none.
func Has(rule *rules.Rule, traits Set) bool { return declared[rule]&traits != 0 }
