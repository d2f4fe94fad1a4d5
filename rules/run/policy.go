package run

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	run005 = trait.With(trait.NotChecked|trait.CannotBeIgnored, &rules.Rule{
		Code: "RUN005", Severity: rules.Error, Citation: exitStatuses,
		Title: "A hidden fault stopped checks that were asked for",
		Explanation: "Some faults make other checks impossible. For example, content cannot be verified if the " +
			"inventory is broken. Here such a fault is hidden by a flag, the config or a baseline, but the checks " +
			"that it blocks are still wanted. They did not run, so the run cannot pass.",
		Remedy: "Repair the hidden fault, or also ignore the codes that it blocks. To leave an object out " +
			"permanently, add it to exclude in the config.",
	})
	run007 = trait.With(trait.NeverInBaseline, &rules.Rule{
		Code: "RUN007", Severity: rules.Note, Citation: policy,
		Title: "An ignore or baseline entry matched nothing",
		Explanation: "The fault that the entry was written for is gone. If the entry stays, it will hide that fault " +
			"when it comes back.",
		Remedy: "Remove the entry from the config, or write the baseline again.",
	})
)
