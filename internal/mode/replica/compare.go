package replica

import (
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/copies"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// compare adds to each member's outcome how it differs from the others.
func (g *group) compare() {
	states := make([]*copies.State, len(g.members))
	for i := range g.members {
		if states[i] = g.members[i].state; states[i] == nil {
			states[i] = &copies.State{Unknown: true}
		}
	}
	areEqual := copies.Equal(states)
	for i := range g.members {
		if m := &g.members[i]; m.state != nil && !m.state.Missing {
			hintIntactCopies(m.state, states, m.outcome.Faults())
			if !areEqual {
				m.readDetails(states)
			}
		}
	}
	if areEqual {
		return
	}
	for i := range g.members {
		m := &g.members[i]
		if m.state == nil {
			continue
		}
		var reporter check.Reporter
		comparison := copies.Comparison{This: m.state, All: states, ID: g.ref.id}
		g.set.run.Checks.Copies.Run(&comparison, &reporter)
		m.outcome.AddFaults(reporter.Faults)
	}
}

// readDetails reads what the rules need only where copies differ. What cannot be read makes a finding less precise,
// or denies it the grace.
func (m *member) readDetails(states []*copies.State) {
	for _, other := range states {
		if copies.Disagree(m.state, other) && m.state.Object == nil {
			m.state.Object = m.reload()
		}
		isBehind := other.Missing || other.History != nil && other.Versions() < m.state.Versions()
		if isBehind { // also without --grace, since a ledger keeps the time for later runs
			if m.state.Written == nil {
				m.state.Written = map[int]time.Time{}
			}
			m.state.Written[other.Versions()] = m.written(other.Versions())
		}
	}
}

// reload returns nil if the object's history is no longer the one that was compared.
func (m *member) reload() *ocfl.Object {
	source, err := m.node.Open()
	if err != nil {
		return nil
	}
	defer source.Close()
	object := m.copy.run.Loader.Inventories(source)
	if now := history.Of(object); now == nil || history.Compare(m.state.History, now).Contradicts() {
		return nil
	}
	return object
}

// written returns when the copy got the version with that index. The root inventory alone would not do: an object
// that gets a version every day, and is never replicated, would stay within the grace for ever.
func (m *member) written(index int) (earliest time.Time) {
	inventories := []string{ocfl.InventoryName, ocfl.DraftInventoryName}
	if index < m.state.Versions() {
		inventories = append(inventories, slash.Join(m.state.History.Versions[index].Name, ocfl.InventoryName))
	}
	for _, inventory := range inventories {
		info, err := m.node.Start.Dir.Stat(slash.Join(m.node.Key, inventory))
		if modified := copies.ModifiedTime(info); err == nil && (earliest.IsZero() || modified.Before(earliest)) {
			earliest = modified
		}
	}
	return earliest
}

func noteErrors(state *copies.State, faults []*check.Fault) {
	for _, fault := range faults {
		if fault.Rule.Severity == rules.Error {
			state.NoteError(fault.Place.Path, engine.IsUnchecked(fault))
		}
	}
}

// hintIntactCopies adds to the errors of damaged files what the other copies have of them.
func hintIntactCopies(this *copies.State, all []*copies.State, faults []*check.Fault) {
	for _, fault := range faults {
		if fault.Rule.Severity == rules.Error {
			fault.Hint("%s", copies.IntactCopyHint(this, all, fault.Place.Path))
		}
	}
}
