package replica

import (
	"errors"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// counts are the figures that the engine keeps for all copies together.
type counts struct {
	objects, invalidObjects int
	files, bytes            int64
}

func newSummary(shown string) report.Copy { return report.Copy{Path: shown, Complete: true} }

// count adds an outcome to the summary of its copy.
func (s *Set) count(o *engine.Outcome) error {
	total, before := s.run.Summary, s.counted
	s.counted = counts{total.Objects, total.InvalidObjects, total.FilesVerified, total.BytesVerified}
	c := s.copyOf(o.Node)
	if c == nil {
		return nil
	}
	summary := &total.Copies[c.index]
	summary.Objects += s.counted.objects - before.objects
	summary.InvalidObjects += s.counted.invalidObjects - before.invalidObjects
	summary.FilesVerified += s.counted.files - before.files
	summary.BytesVerified += s.counted.bytes - before.bytes
	for _, finding := range o.Findings {
		s.CountDifference(o.Node, finding.Code)
	}
	if o.Unchecked() != nil {
		summary.Complete = false
	}
	return nil
}

// CountDifference adds a fault of the object at a node to the figures of its copy, if it is a difference from others.
func (s *Set) CountDifference(n engine.Node, code string) {
	switch summary := &s.run.Summary.Copies[s.copyOf(n).index]; {
	case catalog.Has(code, trait.CopyLacksObject):
		summary.MissingObjects++
	case catalog.Has(code, trait.CopyIsBehind):
		summary.BehindObjects++
	case catalog.Has(code, trait.CopyDisagrees):
		summary.DifferingObjects++
	}
}

// reportUncompared reports a copy that holds no store. It also reports one in which some object could not be looked
// for, unless a finding has said why: a run may not walk all of a copy, and a failure may be gone when the walk comes.
func (s *Set) reportUncompared() error {
	for _, c := range s.copies {
		top, summary := c.start.Whole(), &s.run.Summary.Copies[c.index]
		batch := top.NewBatch()
		switch {
		case errors.Is(c.failure, errNoStore):
			s.run.Checks.NoStore.Run(check.DirWithoutStore{Empty: c.isEmpty, IsCopy: true}, &batch.Reporter)
			summary.Complete = false
		case c.lookupFailure != nil && summary.Complete:
			batch.Report(catalog.Rule("RUN001"), ocfl.Place{}, check.Key{"copy", c.index},
				"some objects were not compared with this copy, because it could not be searched: %v", c.lookupFailure)
		default:
			continue
		}
		if err := s.run.Report(top, batch); err != nil {
			return err
		}
	}
	return nil
}
