package lint

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Rules returns every rule, family by family and in the order of their codes.
func Rules() []rules.Rule {
	list := make([]rules.Rule, len(catalog.Rules()))
	for i, rule := range catalog.Rules() {
		list[i] = *rule
		list[i].Versions, list[i].ReportedAs = slices.Clone(rule.Versions), slices.Clone(rule.ReportedAs)
	}
	return list
}
