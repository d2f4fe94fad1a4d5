package nightmodel

import (
	"crypto/sha256"
	"maps"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// Run is what was observed of one process: the night's job, or one of its shards.
type Run struct {
	// Shard is its index.
	Shard int
	// Opened lists the files that it tried to open. Their paths may start above the store.
	Opened []string
	// CutShort is true if it was killed or interrupted. The ledger may then have any part of what it saw.
	CutShort bool
}

// knowledge is what the ledger knows of an object.
type knowledge struct {
	// seen holds the faults that it must know, and maybeSeen those that it may know.
	seen, maybeSeen faults
	// knownVersions is how many versions it must know.
	knownVersions int
	// historyUnsure is true if it may have seen another history than the one in seen.
	historyUnsure bool
	// surelyRead and maybeRead are bounds for the last night on which the object had its turn.
	surelyRead, maybeRead int
	// mayBeUrgent is true if the object may be checked before its turn.
	mayBeUrgent bool
	// moved is true if it has moved since its last turn.
	moved bool
	// lastCheck holds the object's files when it last had its turn. It is nil if that is not known.
	lastCheck ocfltest.Tree
	// lastPolicy is that of the night of its last check.
	lastPolicy Night
}

// standing returns the faults that were seen and are still there.
func (o *object) standing() faults {
	standing := o.visibleFaults()
	maps.DeleteFunc(standing, func(f Fault, occurrence int) bool { return o.seen[f] != occurrence })
	return standing
}

func (o *object) historyIsCurrent() bool {
	return !o.historyUnsure && o.seen[forged] == o.faults[forged] && o.seen[rolledBack] == o.faults[rolledBack]
}

// visit is what a run did with an object.
type visit struct {
	surveyed, checked, read bool
	// followed is true, and the rest false, if a shard looked at an object that has moved to another shard's part.
	followed bool
}

func (s *Store) visitOf(o *object, run Run) (v visit) {
	for _, path := range run.Opened {
		if _, file, found := strings.Cut(path, s.pathOf(o)+"/"); found {
			v.surveyed = true
			v.checked = v.checked || file == declaration
			v.read = v.read || file == soundFile
		}
	}
	if hash := sha256.Sum256([]byte(s.pathOf(o))); s.Shards > 0 && int(hash[7])%s.Shards != run.Shard {
		return visit{followed: v.surveyed}
	}
	return v
}

// Observe tells the oracle what a run of the night did. It returns an error if the run chose the wrong objects.
func (s *Store) Observe(n Night, run Run) error {
	s.night, s.lastNight = s.night+1, nil
	for _, o := range s.objects {
		if s.stoppedRuns >= 2 {
			// An object that two runs in a row were stopped on counts as unread, and goes to the back.
			o.maybeSeen[unreadable], o.mayBeUrgent, o.lastCheck, o.maybeRead = 1, true, nil, s.night
		}
		o.mayBeUrgent = o.mayBeUrgent || o.failsAnew(n)
	}
	if run.CutShort {
		s.stoppedRuns++
	}
	var err error
	if n.readsContent() && !n.Recheck && !run.CutShort {
		err = s.checkOrder(n, run)
	}
	for _, o := range s.objects {
		switch v := s.visitOf(o, run); {
		case o.faults.has(lost):
			o.maybeSeen[lost] = 1
		case v.followed:
			maps.Copy(o.maybeSeen, o.visibleFaults())
		case v.checked && run.CutShort:
			maps.Copy(o.maybeSeen, o.visibleFaults())
			o.historyUnsure, o.mayBeUrgent, o.lastCheck, o.maybeRead = true, true, nil, s.night
		case v.checked:
			o.learn(v.read)
			s.countTurn(o, n)
		case v.surveyed && !run.CutShort && !n.Recheck:
			delete(o.maybeSeen, lost)
		}
	}
	return err
}

// failsAnew reports whether a night's policy may show a fault that the policy of the object's last check did not.
func (o *object) failsAnew(n Night) bool {
	for fault := range o.maybeSeen {
		shown, _ := o.lastPolicy.effect(o.id, fault)
		if _, may := n.effect(o.id, fault); may && !shown && o.maybeSeen.has(fault) {
			return true
		}
	}
	return false
}

// learn records a check of the object.
func (o *object) learn(contentRead bool) {
	visible := o.visibleFaults()
	delete(o.maybeSeen, lost)
	// Only the content can link a history to one in another algorithm. Version inventories show most forgeries.
	contentCompared := contentRead && !visible.has(altered) && !visible.has(missing) && !visible.has(unreadable)
	historyCompared := !visible.has(emptied) && (contentCompared || !visible.has(noVersionInventories))
	mayStayDisputed := !contentCompared && o.versions[len(o.versions)-1].algorithm != o.versions[0].algorithm
	for fault := range codes {
		switch {
		case fault.needsContent() && !contentRead:
		case visible.has(emptied) && fault != emptied:
		case fault == missing && !contentRead && !visible.has(missing): // only reading shows that it is the right file
			delete(o.seen, missing)
		case fault.isHistory() && !historyCompared:
			o.maybeSeen[fault] = max(o.maybeSeen[fault], visible[fault])
		case fault.isHistory() && mayStayDisputed:
			o.seen[fault], o.maybeSeen[fault] = visible[fault], max(o.maybeSeen[fault], visible[fault])
		default:
			o.seen[fault], o.maybeSeen[fault] = visible[fault], visible[fault]
		}
	}
	o.historyUnsure = !historyCompared
	if historyCompared && !visible.has(forged) && !visible.has(rolledBack) {
		o.knownVersions = len(o.versions)
	}
}

func (s *Store) countTurn(o *object, n Night) {
	o.lastCheck, o.lastPolicy = nil, n
	if n.readsContent() {
		o.maybeRead = s.night
	}
	if n.readsContent() && !n.Recheck {
		o.surelyRead, o.lastCheck = s.night, o.tree(o.faults)
		// An object without an id is recognized at its new path only after the check, and may get one more turn.
		o.mayBeUrgent, o.moved = o.moved && o.faults.has(emptied), false
	}
}

// CheckedElsewhere tells the oracle of a night on another copy of the store.
// The ledger may learn new objects, versions and warnings there.
func (s *Store) CheckedElsewhere() {
	s.night, s.lastNight = s.night+1, nil
	for _, o := range s.objects {
		o.mayBeUrgent = true
		o.maybeSeen[noVersionInventories] = o.faults[noVersionInventories]
		if o.versions[len(o.versions)-1].algorithm == "sha256" {
			o.maybeSeen[weakAlgorithm] = 1
		}
		if o.surelyRead == 0 {
			o.maybeRead = s.night
		}
	}
}

// Unmounted tells the oracle of a night on which the store's directory was empty.
func (s *Store) Unmounted() {
	for _, o := range s.objects {
		o.maybeSeen[lost], o.mayBeUrgent = 1, true
	}
}

// Checked returns the ids of the objects that a run began to check.
func (s *Store) Checked(run Run) (ids []string) {
	for _, o := range s.objects {
		if s.visitOf(o, run).checked {
			ids = append(ids, o.id)
		}
	}
	return ids
}
