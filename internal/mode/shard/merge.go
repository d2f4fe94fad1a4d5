package shard

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Merged is what one whole run would have given.
type Merged struct {
	Findings []rules.Finding
	// Summary lacks what follows from the findings: their counts, and whether they fail the run.
	Summary report.Summary
	FailOn  rules.Severity
}

// Merge joins the report files of all the shards of a run.
func Merge(files []string) (*Merged, error) {
	shards, err := readShards(files)
	if err != nil {
		return nil, err
	}
	sum := report.Summary{Complete: true}
	var all []rankedFinding
	for _, s := range shards {
		all = append(all, s.findings...)
		addSummary(&sum, s.summary)
	}
	sum.Partial = sum.DeferredObjects > 0 || shards[0].ByID
	all = append(all, mergeCensuses(shards, &sum)...)
	slices.SortStableFunc(all, func(a, b rankedFinding) int { return bytes.Compare(a.rank, b.rank) })
	return &Merged{append(distinct(all), unmatchedByAll(shards)...), sum, shards[0].FailOn}, nil
}

func addSummary(sum *report.Summary, s report.Summary) {
	sum.Objects += s.Objects
	sum.InvalidObjects += s.InvalidObjects
	sum.DeferredObjects += s.DeferredObjects
	sum.Suppressed += s.Suppressed
	sum.FilesVerified += s.FilesVerified
	sum.BytesVerified += s.BytesVerified
	sum.Requests += s.Requests
	sum.Complete = sum.Complete && s.Complete
	sum.Paths, sum.NoFixity = s.Paths, s.NoFixity
	if s.Interrupted {
		sum.Remarks = append(sum.Remarks, fmt.Sprintf("Shard %d/%d was interrupted.", s.Shard.Index, s.Shard.Count))
	}
	if s.Ledger != nil {
		sum.Ledger = addLedger(cmp.Or(sum.Ledger, &report.Ledger{}), s.Ledger)
	}
}

func addLedger(sum, part *report.Ledger) *report.Ledger {
	sum.Objects += part.Objects
	sum.NeverVerified += part.NeverVerified
	sum.Failed += part.Failed
	if sum.OldestVerified.IsZero() || !part.OldestVerified.IsZero() && part.OldestVerified.Before(sum.OldestVerified) {
		sum.OldestVerified = part.OldestVerified
	}
	for i, band := range part.Ages {
		if i == len(sum.Ages) {
			sum.Ages = append(sum.Ages, report.AgeBand{MaxDays: band.MaxDays})
		}
		sum.Ages[i].Objects += band.Objects
	}
	return sum
}

// distinct keeps one of the findings on the root and its hierarchy, which every shard has.
func distinct(all []rankedFinding) (findings []rules.Finding) {
	seen := map[[2]string]bool{}
	for _, f := range all {
		if key := [2]string{string(f.rank), f.Fingerprint}; !seen[key] {
			seen[key], findings = true, append(findings, f.Finding)
		}
	}
	return findings
}

// unmatchedByAll returns the notes on policy entries that no shard had a use for.
func unmatchedByAll(shards []*shardReport) []rules.Finding {
	counts := map[string]int{}
	for _, s := range shards {
		if !s.Full {
			return nil
		}
		for _, f := range s.Unmatched {
			counts[f.Fingerprint]++
		}
	}
	return slices.DeleteFunc(shards[0].Unmatched, func(f rules.Finding) bool { return counts[f.Fingerprint] < len(shards) })
}
