package lint

import (
	"cmp"

	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
)

// reportLeftovers gives the findings that only the ledger's memory shows.
func (e *engine) reportLeftovers() error {
	seen := &sight{night: e.night, config: e.policy.config, missed: map[string]bool{}}
	for _, dir := range e.night.empty {
		seen.missed[dir.key] = false
	}
	for left, err := range e.night.run.Leftovers(seen) {
		if err == nil {
			err = e.deliverLeftover(left)
		}
		if err != nil {
			return err
		}
	}
	for _, dir := range e.night.empty {
		if seen.missed[dir.key] {
			if err := e.deliver(e.void(dir, nil)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *engine) deliverLeftover(left ledger.Leftover) error {
	memory := &history.Memory{
		Witness: ledgerWitness, Remedy: ledgerRemedy(cmp.Or(left.ID, left.Path)),
		Gone: left.Kind == ledger.Gone, Overdue: left.Kind == ledger.Overdue, Verified: left.Verified,
	}
	if left.Kind == ledger.Failed {
		memory.Failed = left.Errors
	}
	at := e.night.nodeAt(left.Path)
	s := at.sheet()
	s.isObject, s.id = true, left.ID
	e.checks.history.run(memory, &s.Reporter)
	return e.deliver(&outcome{node: at, verdict: e.policy.judge(s), leftover: true})
}

// sight tells the ledger where the run has looked.
type sight struct {
	*night
	config *config.Config
	// missed says of each empty directory whether the ledger knows objects beneath it.
	missed map[string]bool
}

// Covers is false for a store that is not mounted, which is one fault and not many losses.
func (s *sight) Covers(path string) bool {
	at := s.nodeAt(path)
	if !s.start.Scope.At(at.key).Whole() || s.unseen.At(at.key).Whole() || s.config.Excludes(at.shown()) {
		return false
	}
	for key := at.key; key != ""; {
		key = parentKey(key)
		if _, empty := s.missed[key]; empty {
			s.missed[key] = true
			return false
		}
	}
	return at.root == nil || at.root.Declared() != "" || at.root.census.TopLevel != "" || at.root.census.Nested != ""
}

func (s *sight) SameRoot(a, b string) bool {
	root := s.nodeAt(a).root
	return root != nil && root == s.nodeAt(b).root
}
