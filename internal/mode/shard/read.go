package shard

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/saved"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// shardReport is one shard's report without its findings.
type shardReport struct {
	state
	file    string
	summary report.Summary
}

// read adds a shard's findings to the spool, and the rest of its report to the merge.
func (m *merge) read(file string) error {
	summary, err := saved.Read(file, m.spool.add)
	if m.Paths == nil {
		m.Paths = summary.Paths
	}
	part := summary.Shard
	switch {
	case err != nil:
		return err
	case summary.Aborted != "":
		return fmt.Errorf("%s: this shard was stopped by an error: %s", file, summary.Aborted)
	case part == nil && summary.Interrupted:
		return fmt.Errorf("%s: this run was interrupted before it checked anything", file)
	case part == nil:
		return fmt.Errorf("%s: it is not the report of a shard; write those with --shard I/N --report json=FILE", file)
	}
	s := &shardReport{file: file, summary: summary}
	err = unmarshal(part.State, &s.state)
	_, badThreshold := policy.ParseFailOn(string(s.FailOn))
	if cmp.Or(err, badThreshold) != nil || part.Index < 0 || part.Index >= part.Count || !m.spool.covers(s.Order) {
		return fmt.Errorf("%s: this shard's report was edited or is damaged", file)
	}
	// A report is no newer than its file. For a report of release 0.1, the file's time is all that is known.
	if info, err := os.Stat(file); err == nil && (s.Ended.IsZero() || info.ModTime().Before(s.Ended)) {
		s.Started, s.Ended = info.ModTime().Add(s.Started.Sub(s.Ended)), info.ModTime()
	}
	err = m.spool.index(s.Order, part.Index)
	part.State, s.Order = nil, nil // these grow with the findings
	m.shards = append(m.shards, s)
	return err
}

// readAll reads the reports, makes sure that they are the shards of one run, and sorts them by index.
func (m *merge) readAll(files []string) error {
	if len(files) == 0 {
		return errors.New("there are no shards' reports to merge")
	}
	fileOf := map[int]string{}
	for i, file := range files {
		if err := m.read(file); err != nil {
			return err
		}
		part := m.shards[i].summary.Shard
		if difference := m.shards[i].differsFrom(m.shards[0]); difference != "" {
			return fmt.Errorf("%s and %s are shards of different runs: %s", files[0], file, difference)
		}
		if other, taken := fileOf[part.Index]; taken {
			return fmt.Errorf("%s and %s are both shard %d/%d", other, file, part.Index, part.Count)
		}
		fileOf[part.Index] = file
	}
	count := m.shards[0].summary.Shard.Count
	for index := range count {
		if _, found := fileOf[index]; !found {
			return fmt.Errorf("only %d of %d shards' reports are here; shard %s is missing",
				len(files), count, shardName(index, count))
		}
	}
	slices.SortFunc(m.shards, func(a, b *shardReport) int { return a.summary.Shard.Index - b.summary.Shard.Index })
	return nil
}

func shardName(index, count int) string {
	if index == 0 {
		return fmt.Sprintf("0/%d (or %[1]d/%[1]d)", count)
	}
	return fmt.Sprintf("%d/%d", index, count)
}

func (s *shardReport) sawAll() bool { return s.summary.Complete && !s.Narrowed }

// differsFrom says why two shards are not of one run, or returns "".
// It allows for objects that were added or removed between the shards' runs.
func (s *shardReport) differsFrom(first *shardReport) string {
	shared := 0
	for _, hash := range s.Sample {
		if slices.Contains(first.Sample, hash) {
			shared++
		}
	}
	switch a, b := first.summary.Shard, s.summary.Shard; {
	case a.RunID != b.RunID:
		return fmt.Sprintf("one has --run-id %q and one %q", a.RunID, b.RunID)
	case a.Count != b.Count:
		return fmt.Sprintf("one is of %d shards and one of %d", a.Count, b.Count)
	case s.Job != first.Job || s.FailOn != first.FailOn:
		return "they were given other paths, options or policy"
	case s.sawAll() && first.sawAll() && 2*shared < max(len(s.Sample), len(first.Sample)):
		return "they saw different objects"
	default:
		return ""
	}
}
