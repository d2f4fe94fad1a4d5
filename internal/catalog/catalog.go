// Package catalog lists every check, and every rule by its code.
package catalog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/bag"
	"github.com/ocfl-lint/ocfl-lint/rules/draft"
	"github.com/ocfl-lint/ocfl-lint/rules/extension"
	"github.com/ocfl-lint/ocfl-lint/rules/git"
	"github.com/ocfl-lint/ocfl-lint/rules/history"
	"github.com/ocfl-lint/ocfl-lint/rules/mutablehead"
	"github.com/ocfl-lint/ocfl-lint/rules/packagingformat"
	"github.com/ocfl-lint/ocfl-lint/rules/portability"
	"github.com/ocfl-lint/ocfl-lint/rules/propertyregistry"
	"github.com/ocfl-lint/ocfl-lint/rules/replica"
	"github.com/ocfl-lint/ocfl-lint/rules/run"
	"github.com/ocfl-lint/ocfl-lint/rules/schemaregistry"
	"github.com/ocfl-lint/ocfl-lint/rules/spec"
	"github.com/ocfl-lint/ocfl-lint/rules/versionproperties"
)

// Checks lists every family, in the order of the catalogue.
var Checks = slices.Concat(
	spec.Checks,
	extension.Checks,
	mutablehead.Checks,
	schemaregistry.Checks,
	propertyregistry.Checks,
	packagingformat.Checks,
	versionproperties.Checks,
	bag.Checks,
	draft.Checks,
	history.Checks,
	replica.Checks,
	git.Checks,
	portability.Checks,
	run.Checks,
)

// Rules returns every rule, family by family and in the order of their codes.
func Rules() []*rules.Rule { return ordered() }

var ordered = sync.OnceValue(func() (list []*rules.Rule) {
	var families []string
	for _, c := range Checks {
		for _, rule := range c.Rules {
			if list = append(list, rule); !slices.Contains(families, rule.Family()) {
				families = append(families, rule.Family())
			}
		}
	}
	slices.SortFunc(list, func(a, b *rules.Rule) int {
		byFamily := slices.Index(families, a.Family()) - slices.Index(families, b.Family())
		return cmp.Or(byFamily, strings.Compare(a.Code, b.Code))
	})
	return slices.Compact(list)
})

// Named returns the rule of a code, or all those of a family.
func Named(name string) []*rules.Rule { return byName()[name] }

var byName = sync.OnceValue(func() map[string][]*rules.Rule {
	index := map[string][]*rules.Rule{}
	for _, rule := range Rules() {
		index[rule.Code] = []*rules.Rule{rule}
		index[rule.Family()] = append(index[rule.Family()], rule)
	}
	return index
})

// Has reports whether code is the code of a rule with one of the traits. It is false for a family.
func Has(code string, traits trait.Set) bool {
	named := Named(code)
	return named != nil && named[0].Code == code && trait.Has(named[0], traits)
}

// CodesWith returns the codes of the rules that have one of the traits.
func CodesWith(traits trait.Set) (codes []string) {
	for _, rule := range Rules() {
		if trait.Has(rule, traits) {
			codes = append(codes, rule.Code)
		}
	}
	return codes
}

// Rule is for the few codes that the engine itself reports under.
func Rule(code string) *rules.Rule { return Named(code)[0] }

// CheckKnown refuses what is neither a code nor a family.
func CheckKnown(name string) error {
	if Named(name) != nil {
		return nil
	}
	var names []string
	for _, rule := range Rules() {
		names = append(names, rule.Code, rule.Family())
	}
	if nearest, found := suggest.Nearest(name, names); found {
		return fmt.Errorf("%q is no rule's code or family; the nearest is %s", name, nearest)
	}
	return fmt.Errorf(`%q is no rule's code or family; "ocfl-lint rules" lists them`, name)
}
