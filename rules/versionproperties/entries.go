package versionproperties

import (
	"iter"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/mutablehead"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	ovp003 = &rules.Rule{
		Code: "OVP003", Severity: rules.Error, Citation: fileSection,
		Title: "A version has no entry in the version properties",
		Explanation: "Every version in the inventory has an entry with exactly the same name: v1 is not v001. A " +
			"missing entry usually means that the version was added by a client that does not know the extension.",
		Remedy: "Add the entry, with the properties that still apply, or as {} if there are none. Then update the " +
			"sidecar.",
	}
	ovp004 = &rules.Rule{
		Code: "OVP004", Severity: rules.Error, Citation: fileSection,
		Title: "An entry in the version properties names no version",
		Explanation: "Each top-level key is the name of a version of the object, or of its mutable head. An entry " +
			"for a later version may mean that an update did not finish, or that the object has lost that version.",
		Remedy: "First make sure that no version is lost. Rename or remove the entry, and then update the sidecar.",
	}
	ovp005 = &rules.Rule{
		Code: "OVP005", Severity: rules.Error, Citation: fileSection,
		Title: "An entry in the version properties is not a JSON object",
		Explanation: "An entry is a JSON object that maps property names to their values. That also applies to a " +
			"version with no properties.",
		Remedy: "Write the entry as an object, or as {} if it is empty. Then update the sidecar.",
	}
)

func checkEachVersionHasEntry(e *ocfl.Extension, r *check.Reporter) {
	top := e.Index.Value()
	if !top.Is(jsondoc.Object) || !knowsVersions(e.Object) {
		return
	}
	for _, version := range e.Object.Inventory.Versions {
		if version.Name.Valid() && top.Member(string(version.Name)) == nil {
			r.Report(ovp003, e.Index.At(top.Offset), check.Key{version.Name},
				"version %s has no entry in the version properties", version.Name).
				Hint("add %q with its properties, or with {} if it has none", version.Name).
				Hint(`"ocfl-lint fix --edits" can copy the previous version's properties`)
		}
	}
}

func checkEntries(e *ocfl.Extension, r *check.Reporter) {
	if e.Index.Value() == nil {
		return
	}
	for _, entry := range e.Index.Value().Members {
		if !namesVersion(e.Object, entry.Key) {
			r.Report(ovp004, e.Index.At(entry.Offset), check.Key{jsondoc.Quote(entry.Key)},
				"the entry %s names no version of the object", jsondoc.Quote(entry.Key)).
				Hint("%s", versionHint(e.Object, entry.Key))
		} else if !entry.Value.Is(jsondoc.Object) {
			name, kind := jsondoc.JoinKey("", entry.Key), entry.Value.Kind
			r.Report(ovp005, e.Index.At(entry.Value.Offset), check.Key{name, kind},
				"the entry for %s is %s, not a JSON object", name, kind).
				Hint("write {} for a version without properties")
		}
	}
}

// entries yields the entries that pass OVP004 and OVP005.
func entries(e *ocfl.Extension) iter.Seq[jsondoc.Member] {
	return func(yield func(jsondoc.Member) bool) {
		if e.Index.Value() == nil {
			return
		}
		for _, entry := range e.Index.Value().Members {
			if entry.Value.Is(jsondoc.Object) && namesVersion(e.Object, entry.Key) && !yield(entry) {
				return
			}
		}
	}
}

// knowsVersions is false for a lone extension directory, and where the inventory is broken.
func knowsVersions(o *ocfl.Object) bool {
	return o != nil && o.Inventory.Usable() && o.Inventory.Latest() != ""
}

// namesVersion also accepts a version that has only a directory. If the inventory omits it, that is another fault.
func namesVersion(o *ocfl.Object, key string) bool {
	name := ocfl.VersionName(key)
	if !knowsVersions(o) {
		return name.Valid()
	}
	return o.Inventory.Version(name) != nil || o.VersionDir(name) != nil || namesMutableHead(o, name)
}

// namesMutableHead assumes the next version if the head's inventory cannot be read.
func namesMutableHead(o *ocfl.Object, name ocfl.VersionName) bool {
	if head := o.MutableHead; head != nil && head.Dir != nil && head.Dir.Version != "" {
		return name == head.Dir.Version
	}
	node, hidden := o.Top.Find(mutablehead.HeadPath)
	return (node != nil || hidden) && name == o.Inventory.Latest().Next()
}

func versionHint(o *ocfl.Object, key string) string {
	name := ocfl.VersionName("v" + strings.TrimPrefix(strings.ToLower(strings.TrimSpace(key)), "v"))
	switch {
	case !name.Valid() || !knowsVersions(o):
		return `a top-level key is a version's name, such as "v1"; properties go beneath it`
	case o.Inventory.VersionNumbered(name) != nil:
		return "the inventory spells it " + jsondoc.Quote(string(o.Inventory.VersionNumbered(name).Name))
	default:
		return "the latest version is " + string(o.Inventory.Latest())
	}
}
