package run

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	run005 = trait.With(trait.NotChecked|trait.CannotBeIgnored, &rules.Rule{
		Code: "RUN005", Severity: rules.Error, Citation: exitStatuses,
		Title: "A hidden fault stopped checks that were asked for",
		Explanation: "Some faults, such as a broken inventory, registry or layout config, leave nothing for other checks to " +
			"work on. Policy hides such a fault here, but still asks for those checks, and passing them would be " +
			"untrue.",
		Remedy: "Mend the hidden fault, or also ignore the checks that it stops. To leave an object out for good, put it " +
			"under exclude in the config.",
	})
	run007 = trait.With(trait.NeverInBaseline, &rules.Rule{
		Code: "RUN007", Severity: rules.Note, Citation: policy,
		Title: "An ignore or baseline entry matched nothing",
		Explanation: "The fault that the entry was for is gone. Left in place, the entry would hide that fault if it came " +
			"back.",
		Remedy: "Remove the entry from the config, or write the baseline again.",
	})
)
