package nightmodel

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"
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

// Result is what the report of a night said, after a merge if there are shards.
type Result struct {
	Green bool
	// Verified is the number of objects that the ledger calls verified.
	Verified int
	// Codes has the codes of the findings for each object id.
	Codes map[string][]string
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
		o.mayBeUrgent = o.mayBeUrgent || o.failsAnew(n)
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
		o.mayBeUrgent = false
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

// checkOrder compares each object that had its turn with each that was left for later.
func (s *Store) checkOrder(n Night, run Run) error {
	var taken, left []*object
	for _, o := range s.objects {
		if v := s.visitOf(o, run); v.checked && !o.mayBeUrgent {
			taken = append(taken, o)
		} else if v.surveyed && !v.checked {
			left = append(left, o)
		}
	}
	for _, first := range taken {
		for _, later := range left {
			s.Tested["order"]++
			if later.isUrgent(n) {
				return fmt.Errorf("%s has changed, but %s was checked before it", later.id, first.id)
			}
			if later.maybeRead < first.surelyRead {
				return fmt.Errorf("%s has waited longer, but %s was checked before it", later.id, first.id)
			}
		}
	}
	return nil
}

// isUrgent reports whether the nightly survey must notice that the object has changed.
func (o *object) isUrgent(n Night) bool {
	if o.lastCheck == nil {
		return false
	}
	now := o.tree(o.faults)
	failed := slices.ContainsFunc([]Fault{altered, missing, stray}, o.seen.has) && !n.hasPolicy()
	return !maps.Equal(topOf(now), topOf(o.lastCheck)) || failed && !maps.Equal(now, o.lastCheck)
}

// topOf returns the names in an object's top directory, with the text of its sidecar.
func topOf(tree ocfltest.Tree) map[string]string {
	top := map[string]string{}
	for path, data := range tree {
		name, _, _ := strings.Cut(path, "/")
		if top[name] = ""; strings.HasPrefix(name, "inventory.json.") {
			top[name] = data
		}
	}
	return top
}

// Judge returns an error if the result is wrong for a night whose runs all reached their end, and were observed.
func (s *Store) Judge(n Night, result Result) error {
	s.lastNight, s.hasLedgers = &n, true
	var reason string
	mayFail, mayBeVerified := false, 0
	for _, o := range s.objects {
		if o.faults.has(lost) && o.knownVersions > 0 && !n.Recheck {
			o.seen[lost] = o.faults[lost]
		}
		sound := !o.faults.has(lost) || n.Recheck || o.knownVersions == 0
		for fault := range o.standing() {
			sound = sound && (fault.isWarning() || fault == stray && n.StrayIsWarning)
			if must, _ := n.effect(o.id, fault); must {
				reason = fmt.Sprintf("%s has a known fault: %s", o.id, fault)
			}
		}
		for fault := range o.maybeSeen {
			_, may := n.effect(o.id, fault)
			mayFail = mayFail || may && o.maybeSeen.has(fault)
		}
		if err := o.checkCodes(result.Codes[o.id]); err != nil {
			return err
		}
		if sound {
			mayBeVerified++
		}
	}
	if reason != "" {
		s.Tested["red"]++
	} else if !mayFail {
		s.Tested["green"]++
	}
	switch {
	case result.Green && reason != "":
		return errors.New("the night is green, but " + reason)
	case !result.Green && !mayFail:
		return errors.New("the night is not green, but no fault can be known that tonight's policy shows")
	case result.Verified > mayBeVerified:
		return fmt.Errorf("%d objects count as verified, but only %d have no known fault", result.Verified,
			mayBeVerified)
	}
	return nil
}

// checkCodes returns an error for a finding that no fault explains.
func (o *object) checkCodes(reported []string) error {
	explained := map[string]bool{}
	for fault := range o.maybeSeen {
		if o.maybeSeen.has(fault) {
			explained[codes[fault]], explained["HIS005"] = true, true
		}
	}
	if explained["RUN008"] = explained["RUN001"]; o.maybeSeen.has(emptied) {
		return nil // that can give many codes
	}
	for _, code := range reported {
		if !explained[code] {
			return fmt.Errorf("%s has %s, but no fault that explains it", o.id, code)
		}
	}
	return nil
}

// Mark returns a function that lists the objects which have not had a turn since Mark was called.
func (s *Store) Mark() (waiting func() []string) {
	since := s.night
	return func() (ids []string) {
		for _, o := range s.objects {
			if o.surelyRead <= since && !o.faults.has(lost) {
				ids = append(ids, o.id)
			}
		}
		return ids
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
