package run

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var run010 = trait.With(trait.NeedsMode|trait.NeverInBaseline, &rules.Rule{
	Code: "RUN010", Severity: rules.Warning, Citation: shared.OwnRule("shards", "shards.md"),
	Title: "The merged shards may be from different nights",
	Explanation: "The shards have no --run-id, and they ended more than 20 hours apart. One of them may not have run " +
		"this time, so that its report from an earlier night was merged. Damage since that night would be missing.",
	Remedy: "Run the older shard again. Give all shards of one run the same --run-id, such as the scheduler's job " +
		"number. Then merge refuses a report from another run.",
})
