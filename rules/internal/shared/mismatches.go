package shared

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Mismatches reports the values in a file that differ from their entry in the
// property registry: the properties of a version, or the registry's own defaults.
type Mismatches struct {
	Reporter *check.Reporter
	File     *ocfl.Document

	guesser Guesser
}

// Report reports one mismatch.
func (m *Mismatches) Report(rule *rules.Rule, mismatch dans.Mismatch) {
	at, key := m.File.At(mismatch.Offset), jsondoc.Quote(mismatch.Key)
	switch mismatch.Kind {
	case dans.Undeclared:
		fault := m.Reporter.Report(rule, at, check.Key{mismatch.Name, key},
			"%s has the property %s, which the property registry does not declare", mismatch.Name, key)
		if nearest, found := m.guesser.Nearest(mismatch.Key, mismatch.Declared.Names); found {
			fault.Hint("the registry declares %s", jsondoc.Quote(nearest))
			if mismatch.Key == "packaging-format" && nearest == "packagingFormat" {
				fault.Hint(`"ocfl-lint fix --edits" can rename it`)
			}
		}
	case dans.Missing:
		m.Reporter.Report(rule, at, check.Key{mismatch.Name, key},
			"%s lacks the property %s, which the property registry requires", mismatch.Name, key).
			Hint("%s", m.misspelling(mismatch))
	case dans.WrongType:
		found := mismatch.Value.DescribeTyped()
		fault := m.Reporter.Report(rule, at, check.Key{mismatch.Name, found, mismatch.Wanted},
			"%s is %s, but the property registry declares %s", mismatch.Name, found, mismatch.Wanted).
			Hint("%s", jsondoc.RetypeHint(mismatch.Value, mismatch.Wanted))
		if mismatch.Value.Is(jsondoc.Null) {
			fault.Hint("null fits no type; leave out a property that has no value")
		}
	}
}

// misspelling looks for a missing property under another name.
func (m *Mismatches) misspelling(mismatch dans.Mismatch) string {
	if !m.guesser.afford(len(mismatch.Value.Members) * costOf(mismatch.Key)) {
		return ""
	}
	var keys []string
	for _, member := range mismatch.Value.Members {
		keys = append(keys, member.Key)
	}
	if nearest, found := suggest.Nearest(mismatch.Key, slices.DeleteFunc(keys, mismatch.Declared.Has)); found {
		return "it has " + jsondoc.Quote(nearest) + " instead"
	}
	return ""
}
