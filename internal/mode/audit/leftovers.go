package audit

import (
	"cmp"
	"errors"
	"io/fs"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// reportLeftovers gives the findings that only the ledger's memory shows.
func (n *night) reportLeftovers() error {
	seen := &sight{night: n, missed: map[string]bool{}}
	for _, dir := range n.empty {
		seen.missed[dir.Key] = false
	}
	for left, err := range n.log.Leftovers(seen) {
		if err == nil {
			err = n.deliverLeftover(left)
		}
		if err != nil {
			return err
		}
	}
	for _, dir := range n.empty {
		if seen.missed[dir.Key] {
			batch := dir.NewBatch()
			n.run.Checks.Void.Run(check.DirWithoutStore{Empty: true, Remembered: true}, &batch.Reporter)
			if err := n.run.Report(dir, batch); err != nil {
				return err
			}
		}
	}
	return nil
}

func (n *night) deliverLeftover(left ledger.Leftover) error {
	memory := &history.Comparison{
		Source: ledgerWitness, Remedy: ledgerRemedy(cmp.Or(left.ID, left.Path)),
		Gone: left.Kind == ledger.Gone, Overdue: left.Kind == ledger.Overdue, Verified: left.Verified,
	}
	if left.Kind == ledger.Failed {
		memory.Failed.Codes, memory.Remedy = left.Errors, "once it is repaired, check it with --id and this ledger"
	}
	at := n.nodeAt(left.Path)
	s := at.NewObjectBatch(left.ID)
	n.run.Checks.History.Run(memory, &s.Reporter)
	return n.run.Report(at, s)
}

// sight tells the ledger where the run has looked.
type sight struct {
	*night
	// missed says of each empty directory whether the ledger knows objects beneath it.
	missed map[string]bool
}

// Covers is false for a store that is not mounted, which is one fault and not many losses.
func (s *sight) Covers(path string) bool {
	at := s.nodeAt(path)
	if !s.start.Scope.At(at.Key).Whole() || s.unseen.At(at.Key).Whole() || s.run.Config.Excludes(at.Shown()) {
		return false
	}
	for key := at.Key; key != ""; {
		key = slash.Parent(key)
		if _, empty := s.missed[key]; empty {
			s.missed[key] = true
			return false
		}
	}
	return at.Root == nil || at.Root.Declared() != "" || at.Root.Objects.TopLevel != "" || at.Root.Objects.Nested != ""
}

func (s *sight) Lacks(path string) bool {
	if s.start.Err != nil {
		return false
	}
	_, err := s.start.Dir.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}

func (s *sight) SameRoot(a, b string) bool {
	root := s.nodeAt(a).Root
	return root != nil && root == s.nodeAt(b).Root
}
