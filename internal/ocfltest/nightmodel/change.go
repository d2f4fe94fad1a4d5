package nightmodel

import (
	"fmt"
	"maps"
	"slices"
)

// Change makes one random change to the store, and describes it. It returns "" if the change was not possible.
func (s *Store) Change() string {
	o := pick(s, s.objects...)
	change := pick(s,
		s.damage, s.damage, s.damage, s.rewriteHistory, s.rewriteHistory, s.repair, s.repair, s.repair, s.repair,
		s.addVersion, s.addVersion, s.move, s.ingest)
	what := change(o)
	if what != "" {
		o.mayBeUrgent = true
		what = o.id + ": " + what
	}
	return what
}

func (s *Store) damage(o *object) string {
	fault := pick(s, altered, altered, missing, stray, extraDirectory, emptied, unreadable, unreadable, lost, lost)
	if fault == emptied && o.moved && s.tupleSize == 0 {
		return "" // nothing might link it to its old path
	}
	o.faults[fault], o.wasEmptied = s.next(), o.wasEmptied || fault == emptied
	return string(fault)
}

// rewriteHistory changes only versions that the ledger must know. Nothing could tell a change to the others.
func (s *Store) rewriteHistory(o *object) string {
	fault := pick(s, forged, forged, rolledBack)
	if o.knownVersions == 0 || fault == rolledBack && (o.knownVersions < len(o.versions) || len(o.versions) < 2) {
		return ""
	}
	o.faults[fault] = s.next()
	if fault == forged && s.random.IntN(3) == 0 {
		return string(fault) + ", " + s.addVersion(o)
	}
	return string(fault)
}

func (o *object) repairable() []Fault {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(o.faults)),
		func(f Fault) bool { return f == noVersionInventories })
}

func (s *Store) repair(o *object) string {
	if len(o.repairable()) == 0 {
		return ""
	}
	fault := pick(s, o.repairable()...)
	delete(o.faults, fault)
	return "repaired: " + string(fault)
}

// RepairAll repairs every fault, and brings back the lost objects.
func (s *Store) RepairAll() {
	for _, o := range s.objects {
		for _, fault := range o.repairable() {
			delete(o.faults, fault)
			o.mayBeUrgent = true
		}
	}
}

func (s *Store) addVersion(o *object) string {
	if o.faults.has(rolledBack) {
		return ""
	}
	algorithm := pick(s, o.versions[len(o.versions)-1].algorithm, "sha256")
	o.versions = append(o.versions, version{fmt.Sprint("text ", s.next()), algorithm})
	return fmt.Sprintf("new version v%d with %s", len(o.versions), algorithm)
}

func (s *Store) ingest(*object) string {
	if len(s.objects) >= 6 {
		return ""
	}
	return "got the neighbour " + s.addObject().id
}

// move moves one object, or changes the layout and so moves all.
func (s *Store) move(o *object) string {
	switch {
	case slices.ContainsFunc(s.objects, func(o *object) bool { return o.wasEmptied && o.knownVersions == 0 }):
		return "" // the ledger may know an object by its path alone
	case s.tupleSize == 0 && o.faults.has(emptied):
		return "" // nothing might link it to its old path
	case s.tupleSize == 0 && s.Shards == 0:
		o.dir, o.moved = s.newDir(), true
		return "moved to " + o.dir
	case s.tupleSize == 0:
		return "" // without a layout, a shard cannot follow an object into another shard's part
	case s.Shards > 0 && (s.tupleSize != 3 || slices.ContainsFunc(s.objects, (*object).needsItsHistory)):
		return ""
	}
	s.tupleSize = 5 - s.tupleSize
	for _, o := range s.objects {
		o.mayBeUrgent, o.moved, o.lastCheck = true, true, nil
		if s.Shards > 0 {
			// The object may now belong to another shard, whose ledger does not have its history.
			o.knownVersions, o.surelyRead = 0, 0
		}
	}
	return "moved with all others to a new layout"
}

func (o *object) needsItsHistory() bool {
	return slices.ContainsFunc([]Fault{forged, rolledBack, lost}, func(f Fault) bool {
		return o.faults.has(f) || o.maybeSeen.has(f)
	})
}

// A Decision is what a user accepts. An empty Code means all open problems of the object.
type Decision struct{ ID, Code string }

// Accept picks a fault that the ledger must know, and takes it as accepted. It returns false if there is none.
func (s *Store) Accept() (Decision, bool) {
	o := pick(s, s.objects...)
	standing := o.standing()
	if s.lastNight == nil {
		return Decision{}, false
	}
	if standing.has(lost) && len(s.objects) > 1 {
		s.objects = slices.DeleteFunc(s.objects, func(other *object) bool { return other == o })
		return Decision{ID: o.id}, true
	}
	choices := slices.DeleteFunc(slices.Sorted(maps.Keys(standing)), func(f Fault) bool {
		// Accepting only the forgery of a rolled-back object would leave no true version to restore.
		return f.isWarning() || f == unreadable || f == emptied || f == lost || f == forged && standing.has(rolledBack)
	})
	// The user accepts the history that the ledger last saw. The oracle knows which only if it is the present one.
	if len(choices) == 0 || !o.historyIsCurrent() || o.maybeSeen.has(lost) {
		return Decision{}, false
	}
	decision := Decision{o.id, codes[pick(s, choices...)]}
	if !s.lastNight.hasPolicy() {
		decision.Code = pick(s, decision.Code, "")
	}
	for fault, code := range codes {
		if decision.Code == "" || decision.Code == code {
			o.accept(fault, standing.has(fault))
		}
	}
	o.mayBeUrgent, o.lastCheck = true, nil
	return decision, true
}

func (o *object) accept(fault Fault, stands bool) {
	if stands && fault == forged {
		o.firstText = forgedText(o.faults[forged])
		delete(o.faults, forged)
	}
	if stands && fault == rolledBack {
		o.versions = o.versionsWith(o.faults)
		o.knownVersions = len(o.versions)
		delete(o.faults, rolledBack)
	}
	delete(o.seen, fault)
	if stands && !fault.isWarning() && fault != unreadable {
		delete(o.maybeSeen, fault)
	}
}
