package catalog_test

import (
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

func TestAFindingIsUncheckedExactlyIfItsRuleSaysSo(t *testing.T) {
	for _, rule := range catalog.Rules() {
		declared := trait.Has(rule, trait.NotChecked)
		if got := (rules.Finding{Code: rule.Code}).Unchecked(); got != declared {
			t.Errorf("%s: Finding.Unchecked is %v, but the trait NotChecked is %v", rule, got, declared)
		}
		if trait.Has(rule, trait.CannotBeIgnored) && !declared {
			t.Errorf(`%s cannot be ignored, but does not mean "not checked"`, rule)
		}
	}
}
