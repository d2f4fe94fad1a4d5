package propertyregistry

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var prr005 = &rules.Rule{
	Code: "PRR005", Severity: rules.Error, Citation: parameters,
	Title: "The keys of an entry in the property registry contradict each other",
	Explanation: "The key properties is allowed only with the type object, and itemType only with the type array. A " +
		"default must be a valid value of its property. A required property cannot have a default, because it is " +
		"never absent.",
	Remedy: "Decide which of the two keys says what you mean. Correct or remove the other.",
}

func checkContradictions(e *ocfl.Extension, r *check.Reporter) {
	entries := dans.Normalize(e.Config.Value()).Entries()
	c := contradictions{e, r, &shared.Mismatches{Reporter: r, File: &e.Config}}
	c.inEntries(dans.RegistryKey, entries, dans.RegistriesOf(e).Properties)
}

type contradictions struct {
	*ocfl.Extension
	*check.Reporter
	mismatches *shared.Mismatches
}

func (c contradictions) inEntries(name string, entries *jsondoc.Value, read *dans.Properties) {
	if entries == nil {
		return
	}
	for _, entry := range entries.Members {
		name, property := jsondoc.JoinKey(name, entry.Key), read.Lookup(entry.Key)
		c.onlyWith(name, entry.Value, "properties", jsondoc.Object)
		if dans.RegistriesOf(c.Extension).Revision == dans.Published { // the draft does not know these keys at all
			c.onlyWith(name, entry.Value, "itemType", jsondoc.Array)
			c.inDefault(name, entry.Value, property)
		}
		c.inEntries(jsondoc.JoinKey(name, "properties"), entry.Value.Get("properties"), property.Members)
	}
}

func (c contradictions) onlyWith(name string, entry *jsondoc.Value, key string, wanted jsondoc.Kind) {
	member, kind := entry.Member(key), dans.KindOf(entry)
	if member != nil && kind != wanted && kind != jsondoc.Absent {
		c.Report(prr005, c.Config.At(member.Offset), check.ListKey(name, key),
			"%s has %q, which is allowed only for %s, but its type is %s", name, key, wanted, entry.Get("type").
				Describe()).
			Hint("remove %q, or change the type", key).Blocks(needEntry...)
	}
}

func (c contradictions) inDefault(name string, entry *jsondoc.Value, property dans.Property) {
	member := entry.Member("default")
	if member == nil {
		return
	}
	if dans.IsRequired(entry) {
		c.Report(prr005, c.Config.At(member.Offset), check.Key{name},
			"%s is required, so it cannot have a default", name).
			Hint(`remove "default", or set "required" to false`).Blocks("OVP011")
	}
	property.Compare(jsondoc.JoinKey(name, member.Key), *member, func(mismatch dans.Mismatch) {
		c.mismatches.Report(prr005, mismatch)
	})
}
