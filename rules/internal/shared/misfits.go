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

// Misfits reports the values in a file that differ from their entry in the
// property registry: the properties of a version, or the registry's own defaults.
type Misfits struct {
	Reporter *check.Reporter
	File     *ocfl.Document

	guesser Guesser
}

// Report reports one misfit.
func (m *Misfits) Report(rule *rules.Rule, misfit dans.Misfit) {
	at, key := m.File.At(misfit.Offset), jsondoc.Quote(misfit.Key)
	switch misfit.Kind {
	case dans.Undeclared:
		fault := m.Reporter.Report(rule, at, check.Key{misfit.Name, key}, "%s has the property %s, which the property registry does not declare", misfit.Name, key)
		if nearest, found := m.guesser.Nearest(misfit.Key, misfit.Declared.Names); found {
			fault.Hint("the registry declares %s", jsondoc.Quote(nearest))
		}
	case dans.Lacking:
		m.Reporter.Report(rule, at, check.Key{misfit.Name, key}, "%s lacks the property %s, which the property registry requires", misfit.Name, key).
			Hint("%s", m.misspelling(misfit))
	case dans.Mistyped:
		fault := m.Reporter.Report(rule, at, check.Key{misfit.Name, misfit.Value.DescribeTyped(), misfit.Wanted}, "%s is %s, but the property registry declares %s", misfit.Name, misfit.Value.DescribeTyped(), misfit.Wanted).
			Hint("%s", jsondoc.RetypeHint(misfit.Value, misfit.Wanted))
		if misfit.Value.Is(jsondoc.Null) {
			fault.Hint("null is of no type: leave out what has no value")
		}
	}
}

// misspelling looks for a lacking property under another name.
func (m *Misfits) misspelling(misfit dans.Misfit) string {
	if !m.guesser.afford(len(misfit.Value.Members) * costOf(misfit.Key)) {
		return ""
	}
	var keys []string
	for _, member := range misfit.Value.Members {
		keys = append(keys, member.Key)
	}
	if nearest, found := suggest.Nearest(misfit.Key, slices.DeleteFunc(keys, misfit.Declared.Has)); found {
		return "it has " + jsondoc.Quote(nearest) + " instead"
	}
	return ""
}
