package history

import "time"

// Memory is what git's base or the ledger remembers of one object, beside what
// this run saw of it.
type Memory struct {
	// Witness names who remembers, as in "the ledger".
	Witness string
	// Remedy says how a keeper who meant the change can have it accepted.
	Remedy string
	// Known and Observed are nil where there is no inventory to trust.
	Known, Observed *Record

	// Gone is true if the object is no longer in the store.
	Gone bool
	// Failed lists the codes of a failure that this run has not cleared.
	Failed []string
	// Overdue is true if Verified, its last good verification, is too long ago or zero.
	Overdue  bool
	Verified time.Time
}

// Rewritten returns the known versions that are now different. An early-draft
// object may be migrated, which rewrites them all.
func (m *Memory) Rewritten() (names []string) {
	if m.Known == nil || m.Observed == nil || m.Known.ID == m.Observed.ID && m.Known.IsDraft() && !m.Observed.IsDraft() {
		return nil
	}
	for i, known := range m.Known.Versions[:min(len(m.Known.Versions), len(m.Observed.Versions))] {
		if m.differs(known, m.Observed.Versions[i]) {
			names = append(names, known.Name)
		}
	}
	return names
}

func (m *Memory) differs(known, now Version) bool {
	sealed := known.Seal != Print{}
	switch {
	case m.Known.ID != m.Observed.ID, known.Name != now.Name, known.Shape != now.Shape:
		return true
	case m.Known.Algorithm == m.Observed.Algorithm:
		return known.State != now.State || sealed && now.Seal != (Print{}) && known.Seal != now.Seal
	case sealed: // across a change of algorithm, only its own inventory still ties a version to its content
		return known.Seal != now.Seal && !now.Damaged
	default: // it takes a new version to change the algorithm
		return len(m.Known.Versions) == len(m.Observed.Versions)
	}
}

// WentBack reports whether known versions are no longer there.
func (m *Memory) WentBack() bool {
	return m.Known != nil && m.Observed != nil && len(m.Observed.Versions) < len(m.Known.Versions)
}

// Contradicted reports whether the object is not a continuation of what is known.
func (m *Memory) Contradicted() bool { return m.WentBack() || len(m.Rewritten()) > 0 }
