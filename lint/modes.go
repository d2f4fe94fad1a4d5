package lint

import (
	"fmt"

	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/audit"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/bags"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/byid"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/gitdiff"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/largeobjects"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/shard"
	"github.com/ocfl-lint/ocfl-lint/internal/repair"
)

// modes returns the modes that the options ask for, in the order in which they are prepared.
func (j *job) modes() (modes []engine.Mode) {
	add := func(wanted bool, mode engine.Mode) {
		if wanted {
			modes = append(modes, mode)
		}
	}
	byID := len(j.IDs) > 0
	add(!j.usesGit(), engine.OpenPaths)
	add(j.usesGit(), gitdiff.Mode(gitdiff.Options{Staged: j.Staged, Since: j.ChangedSince}))
	add(len(j.Replicas) > 0, j.replicas.Prepare)
	add(j.Bags, bags.Mode(j.LargeObjects != ""))
	add(j.LargeObjects != "", largeobjects.Mode(j.LargeObjects))
	if j.fix != nil {
		add(true, repair.Mode(*j.fix, j.replicas))
	}
	add(j.fix == nil, repair.Hints)
	add(byID, byid.Mode(j.IDs))
	add(j.shard.Count > 0, shard.Mode(shard.Options{Shard: j.shard, RunID: j.RunID, Job: j.describe(), ByID: byID}))
	add(j.Ledger != "", audit.Mode(audit.Options{
		File: j.Ledger, Budget: j.budget, MaxAge: j.maxAge, ByID: byID,
		ShardIndex: j.shard.Index, ShardCount: j.shard.Count,
		Required: j.RequireLedger, Recheck: j.Recheck,
		Replicas: len(j.Replicas), CountDifference: j.replicas.CountDifference,
	}))
	add(j.search != nil, j.search)
	return modes
}

// describe returns the options that all shards of one run must share.
func (j *job) describe() string {
	text := fmt.Sprintf("%q %q %q %v %v %v",
		j.settings.ShownPaths(), j.IDs, j.As, j.settings.NoFixity, j.revision, j.Ledger != "")
	// Later options count only when they are set, so that shards of an earlier release can still be merged.
	if len(j.Replicas) > 0 {
		text += fmt.Sprintf(" replicas %q %v", j.Replicas, j.grace)
	}
	if j.Bags {
		text += " bags"
	}
	if j.Archives {
		text += " archives"
	}
	if j.Recheck {
		text += " recheck"
	}
	if j.LargeObjects != "" {
		text += fmt.Sprintf(" large-objects %q", j.LargeObjects)
	}
	return text
}

// rulesOff returns the traits of the optional rules that the options do not ask for.
func (o *Options) rulesOff() (off trait.Set) {
	if o.search != nil { // it reports under no rule, so any selection in the config will do
		return 0
	}
	if len(o.Replicas) == 0 {
		off |= trait.NeedsReplicas
	}
	if !o.Bags {
		off |= trait.NeedsBags
	}
	if o.LargeObjects == "" {
		off |= trait.NeedsLargeObjects
	}
	return off
}
