package policy

import (
	"fmt"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
)

// IsOff reports whether code is that of an optional rule which this run does not check.
// The run then learns nothing about that rule, so it cannot clear an earlier fault.
func (p *Policy) IsOff(code string) bool { return catalog.Has(code, p.off) }

// withoutOff returns the codes and families that are not off.
func (p *Policy) withoutOff(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), p.IsOff)
}

// checkSelection refuses a selection of only rules that are off, since the run would pass without a check.
func (p *Policy) checkSelection(selected []string) error {
	for _, name := range selected {
		for _, rule := range catalog.Named(name) {
			if !p.IsOff(rule.Code) {
				return nil
			}
		}
	}
	switch {
	case len(selected) == 0:
		return nil
	case trait.Has(catalog.Named(selected[0])[0], trait.NeedsBags):
		return fmt.Errorf("%s is selected, but it is checked only with --bags", selected[0])
	case trait.Has(catalog.Named(selected[0])[0], trait.NeedsReplicas):
		return fmt.Errorf("%s is selected, but it is checked only with --replica", selected[0])
	default:
		return fmt.Errorf("%s is selected, but it is checked only with --large-objects", selected[0])
	}
}
