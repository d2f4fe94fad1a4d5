package ledger

import (
	"database/sql"
	"slices"
	"strings"
)

// settlement decides what became of the objects that a run did not find.
type settlement struct {
	*Run
	scope Scope
	// arrivals holds the objects that are new or were never read, by stamp: it finds
	// an heir where one of the two has no id. It is loaded when it is first needed.
	arrivals map[string]int64
	// newIDs are those that this run has read at new paths. Their objects may have come from anywhere.
	newIDs map[string]bool
	// unread holds those of them that were not checked, by the ids that they prove to have.
	unread map[string]int64
	// squatters holds the new stamps at paths that are still to be checked. An object
	// with one of them has taken another's path, which that check will show.
	squatters map[string]bool
}

func (r *Run) settle(scope Scope) error {
	s := &settlement{Run: r, scope: scope, squatters: map[string]bool{}}
	for numbers := range r.rotation.rest() {
		for _, n := range numbers {
			if stamp := r.rotation.restamped[n]; stamp != "" {
				s.squatters[stamp] = true
			}
		}
	}
	var unseen []int64
	for n := int64(1); n <= r.lastObject; n++ {
		if !r.seen.has(n) {
			unseen = append(unseen, n)
		}
	}
	if len(unseen) == 0 {
		return nil
	}
	if err := s.loadNewIDs(); err != nil {
		return err
	}
	for numbers := range slices.Chunk(unseen, batchSize) {
		if err := transact(r.ledger.db, func(tx *sql.Tx) error { return s.settleAll(tx, numbers) }); err != nil {
			return err
		}
	}
	return nil
}

func (s *settlement) settleAll(tx *sql.Tx, numbers []int64) error {
	for o, err := range eachObject(tx, numbers) {
		if err == nil && o.state != closed && (s.newIDs[o.id] && s.scope.Lacks(o.path) || s.scope.Covers(o.path)) {
			err = s.settleOne(tx, &o)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *settlement) settleOne(tx *sql.Tx, o *object) error {
	heir, err := s.heirOf(tx, o)
	if err != nil {
		return err
	}
	if heir != nil {
		return s.bequeath(tx, o, heir)
	}
	// A run by id has not looked for a displaced object anywhere else.
	if o.state == gone || s.squatters[o.stamp] || o.state == displaced && s.plan.ByID || !s.scope.Covers(o.path) {
		return nil
	}
	o.state = gone
	b := batch{objects: []object{*o}, events: []event{s.event(o, "gone", "from "+o.path)}}
	return b.write(tx)
}

// bequeath passes on what was known of an object to its heir.
func (s *settlement) bequeath(tx *sql.Tx, o, heir *object) error {
	if heir.history == "" && o.id != "" {
		heir.id, heir.head, heir.history, heir.disputed = o.id, o.head, o.history, o.disputed
	}
	// A move mends nothing: errors stand until a check would have met them again.
	standing := strings.Fields(o.errors)
	if heir.passCount > 0 || heir.checkedRun > 0 && !heir.incomplete && (!o.contentFailed || heir.turn > 0) {
		standing = slices.DeleteFunc(standing, func(code string) bool { return heir.checkedRun != s.number || !s.scope.Unsought(heir.path, code) })
	}
	if len(standing) > 0 {
		if all := joinCodes(standing, strings.Fields(heir.errors)); all != heir.errors {
			heir.errors = all
			s.told.remove(heir.number)
		}
		heir.contentFailed = heir.contentFailed || o.contentFailed
	}
	if coexisted(o, heir) {
		// Both were there at once, so its verifications say nothing of the other.
		o.state = closed
		b := batch{objects: []object{*o, *heir}, events: []event{s.event(o, "removed", "the copy at "+heir.path+" remains")}}
		return b.write(tx)
	}
	return s.merge(tx, o, heir)
}

// merge makes one object of the one that left and the one that arrived.
func (s *settlement) merge(tx *sql.Tx, o, heir *object) error {
	heir.firstRun = min(heir.firstRun, o.firstRun)
	if heir.verified == 0 {
		heir.verified, heir.ageFrom = o.verified, o.ageFrom
	}
	heir.passCount += o.passCount
	heir.passes = strings.TrimSpace(o.passes + " " + heir.passes)
	b := batch{objects: []object{*heir}, events: []event{s.event(heir, "moved", "from "+o.path+" to "+heir.path)}}
	if o.path == heir.path {
		b.events[0] = s.event(heir, "returned", "to "+heir.path)
	}
	if o.head != "" && o.head != heir.head {
		b.events = append(b.events, s.event(heir, "new version", "from "+o.head+" to "+heir.head))
	}
	if _, err := tx.Exec("UPDATE events SET object = ? WHERE object = ?", heir.number, o.number); err != nil {
		return err
	}
	if _, err := tx.Exec("DELETE FROM objects WHERE object = ?", o.number); err != nil {
		return err
	}
	return b.write(tx)
}
