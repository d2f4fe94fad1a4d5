package shard

import (
	"cmp"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// merge is one merge of the reports of a run's shards.
type merge struct {
	engine.Tally
	shards []*shardReport
	spool  spool
	// used holds the ignore and baseline entries that matched a fault which the merge itself found.
	used map[int]bool
}

// MergeOptions say what to merge.
type MergeOptions struct {
	Files []string
	// FailOn is empty for that of the shards.
	FailOn rules.Severity
	// MaxAge is how long ago a shard may have ended. Zero means no limit.
	MaxAge time.Duration
}

// Merge calls emit with the findings that one whole run would give.
// Beside an error, the summary has the run's paths if they are known.
func Merge(o MergeOptions, emit func(rules.Finding) error) (report.Summary, error) {
	m := &merge{Tally: engine.Tally{Emit: emit}, used: map[int]bool{}}
	defer m.spool.close()
	if err := cmp.Or(m.readAll(o.Files), m.refuseOlderThan(o.MaxAge)); err != nil {
		return report.Summary{Paths: m.Paths}, err
	}
	m.FailOn = cmp.Or(o.FailOn, m.shards[0].FailOn)
	m.Summary = sumSummaries(m.shards)
	err := m.emitAll()
	m.Complete = m.Complete && err == nil
	return m.Summary, err
}

func (m *merge) emitAll() error {
	if err := m.checkRoots(); err != nil {
		return err
	}
	err := m.spool.each(func(f rules.Finding) error { return m.Add(policy.Result{Findings: []rules.Finding{f}}) })
	if err != nil {
		return err
	}
	if err := m.Add(m.checkAges()); err != nil {
		return err
	}
	return m.Add(m.unusedByAll())
}

// apply applies the shards' policy to faults that the merge has found.
func (m *merge) apply(batch *policy.Batch, extracts ...policy.Extract) policy.Result {
	result, used := policy.ApplyExtracts(batch, extracts...)
	m.markUsed(used)
	return result
}

func (m *merge) markUsed(entries []int) {
	for _, entry := range entries {
		m.used[entry] = true
	}
}

// unusedByAll returns the notes on the ignore and baseline entries that matched nothing in any shard.
func (m *merge) unusedByAll() (result policy.Result) {
	// Equal entries share a fingerprint, so their numbers are used, unless a report of release 0.1 has none.
	shardsByNumber, shardsByFingerprint, numbered := map[int]int{}, map[string]int{}, true
	for _, s := range m.shards {
		if !s.Full {
			return result
		}
		for _, u := range s.Unused {
			shardsByFingerprint[u.Fingerprint]++
			if numbered = numbered && u.Entry != nil; numbered {
				shardsByNumber[*u.Entry]++
			}
		}
	}
	for _, u := range m.shards[0].Unused {
		unused := shardsByFingerprint[u.Fingerprint] >= len(m.shards)
		if numbered {
			unused = shardsByNumber[*u.Entry] == len(m.shards) && !m.used[*u.Entry]
		}
		if !unused {
			continue
		}
		if m.markUsed(u.Uses); u.Hidden {
			result.Suppressed++
		} else {
			result.Findings = append(result.Findings, u.Finding)
		}
	}
	return result
}
