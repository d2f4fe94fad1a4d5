package lint

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// MergeOptions say what to merge.
type MergeOptions struct {
	// Reports name the JSON report of each shard.
	Reports []string
	// FailOn is as in Options. Empty means the one that the shards had.
	FailOn string
}

// Merge joins the reports of all the shards of a run, and calls emit with the
// findings that one whole run would give. A shard that is missing, repeated or
// from another run is an error.
func Merge(options MergeOptions, emit func(rules.Finding) error) (report.Summary, error) {
	started := time.Now()
	shards, err := readShards(options.Reports)
	if err != nil {
		return report.Summary{}, err
	}
	failOn := shards[0].FailOn
	if err := parseFlag("--fail-on", options.FailOn, &failOn, parseFailOn); err != nil {
		return report.Summary{}, err
	}
	t := newTally(failOn, emit)
	var all []rankedFinding
	for _, s := range shards {
		all = append(all, s.findings...)
		t.addShard(s.summary)
	}
	t.Partial = t.DeferredObjects > 0 || shards[0].ByID
	all = append(all, mergeCensuses(shards, t)...)
	slices.SortStableFunc(all, func(a, b rankedFinding) int { return bytes.Compare(a.rank, b.rank) })
	err = t.add(verdict{findings: append(distinct(all), unmatchedByAll(shards)...)})
	t.Started, t.Elapsed = started, time.Since(started)
	return t.Summary, err
}

// shardReport is one shard's report, read back.
type shardReport struct {
	shardState
	file     string
	summary  report.Summary
	findings []rankedFinding
}

type rankedFinding struct {
	rules.Finding
	rank []byte
}

func readShard(file string) (s *shardReport, err error) {
	s = &shardReport{file: file}
	s.summary, err = readReport(file, func(f rules.Finding) error {
		s.findings = append(s.findings, rankedFinding{Finding: f})
		return nil
	})
	if err != nil {
		return nil, err
	}
	part := s.summary.Shard
	if part == nil {
		return nil, fmt.Errorf("%s: it is not the report of a shard; write those with --shard I/N --report json=FILE", file)
	}
	damaged := json.Unmarshal(part.State, &s.shardState) != nil || part.Index < 0 || part.Index >= part.Count
	rest := s.findings
	for _, group := range s.Order {
		if damaged = damaged || group.Count < 0 || group.Count > len(rest); damaged {
			break
		}
		for i := range group.Count {
			rest[i].rank = group.Rank
		}
		rest = rest[group.Count:]
	}
	if _, badThreshold := parseFailOn(string(s.FailOn)); damaged || len(rest) > 0 || badThreshold != nil {
		return nil, fmt.Errorf("%s: this shard's report was edited or is damaged", file)
	}
	return s, nil
}

// readShards returns one report for each shard, in their order.
func readShards(files []string) (shards []*shardReport, err error) {
	if len(files) == 0 {
		return nil, errors.New("there are no shards' reports to merge")
	}
	byIndex := map[int]*shardReport{}
	for _, file := range files {
		s, err := readShard(file)
		if err != nil {
			return nil, err
		}
		shards = append(shards, s)
		part := s.summary.Shard
		if difference := s.differsFrom(shards[0]); difference != "" {
			return nil, fmt.Errorf("%s and %s are shards of different runs: %s", shards[0].file, file, difference)
		}
		if other := byIndex[part.Index]; other != nil {
			return nil, fmt.Errorf("%s and %s are both shard %d/%d", other.file, file, part.Index, part.Count)
		}
		byIndex[part.Index] = s
	}
	count := shards[0].summary.Shard.Count
	for index := range count {
		if byIndex[index] == nil {
			return nil, fmt.Errorf("only %d of %d shards' reports are here; shard %s is missing", len(shards), count, shardName(index, count))
		}
	}
	slices.SortFunc(shards, func(a, b *shardReport) int { return a.summary.Shard.Index - b.summary.Shard.Index })
	return shards, nil
}

func shardName(index, count int) string {
	if index == 0 {
		return fmt.Sprintf("0/%d (or %[1]d/%[1]d)", count)
	}
	return fmt.Sprintf("%d/%d", index, count)
}

// differsFrom allows for objects that came or went between the shards' runs.
func (s *shardReport) differsFrom(first *shardReport) string {
	shared := 0
	for _, hash := range s.Sample {
		if slices.Contains(first.Sample, hash) {
			shared++
		}
	}
	switch {
	case s.summary.Shard.Count != first.summary.Shard.Count:
		return fmt.Sprintf("one is of %d shards and one of %d", first.summary.Shard.Count, s.summary.Shard.Count)
	case s.Job != first.Job || s.FailOn != first.FailOn:
		return "they were given other paths, options or policy"
	case s.summary.Complete && first.summary.Complete && 2*shared < max(len(s.Sample), len(first.Sample)):
		return "they saw different objects"
	default:
		return ""
	}
}

func (t *tally) addShard(s report.Summary) {
	t.Objects += s.Objects
	t.InvalidObjects += s.InvalidObjects
	t.DeferredObjects += s.DeferredObjects
	t.Suppressed += s.Suppressed
	t.FilesVerified += s.FilesVerified
	t.BytesVerified += s.BytesVerified
	t.Requests += s.Requests
	t.Complete = t.Complete && s.Complete
	t.Paths, t.NoFixity = s.Paths, s.NoFixity
	if s.Interrupted {
		t.Remarks = append(t.Remarks, fmt.Sprintf("Shard %d/%d was interrupted.", s.Shard.Index, s.Shard.Count))
	}
	if s.Ledger != nil {
		t.Ledger = addLedger(cmp.Or(t.Ledger, &report.Ledger{}), s.Ledger)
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
