package shard

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/saved"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// shardReport is one shard's report, read back.
type shardReport struct {
	state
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
	s.summary, err = saved.Read(file, func(f rules.Finding) error {
		s.findings = append(s.findings, rankedFinding{Finding: f})
		return nil
	})
	if err != nil {
		return nil, err
	}
	if s.summary.Aborted != "" {
		return nil, fmt.Errorf("%s: this shard was stopped by an error: %s", file, s.summary.Aborted)
	}
	part := s.summary.Shard
	if part == nil {
		return nil, fmt.Errorf("%s: it is not the report of a shard; write those with --shard I/N --report json=FILE", file)
	}
	damaged := json.Unmarshal(part.State, &s.state) != nil || part.Index < 0 || part.Index >= part.Count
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
	if _, badThreshold := policy.ParseFailOn(string(s.FailOn)); damaged || len(rest) > 0 || badThreshold != nil {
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
