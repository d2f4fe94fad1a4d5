package ledger

import (
	"database/sql"
	"strings"
)

// heirOf returns the object in the store that is o under another number, or nil.
func (s *settlement) heirOf(tx *sql.Tx, o *object) (*object, error) {
	same, err := selectObjects(tx, withID+" AND state = ? AND object != ? ORDER BY object DESC", o.id, present, o.number)
	if err != nil {
		return nil, err
	}
	for i, other := range same {
		if (s.seen.has(other.number) || !s.scope.Covers(other.path)) && s.succeeds(&other, o) {
			return &same[i], nil
		}
	}
	if err := s.loadArrivals(tx); err != nil {
		return nil, err
	}
	n, ok := s.arrivals[o.stamp]
	if !ok && o.state == gone {
		return nil, nil
	} else if !ok {
		if n, err = s.unreadWithID(tx, o.id); n == 0 {
			return nil, err
		}
	}
	delete(s.arrivals, o.stamp)
	same, err = objectsNumbered(tx, []int64{n})
	if err != nil || same[0].isOther(o.id) && o.id != "" || !s.succeeds(&same[0], o) {
		return nil, err
	}
	return &same[0], nil
}

// succeeds reports whether nothing is lost with o, given an object with its id.
// One that came later was held against o's history when it was checked.
func (s *settlement) succeeds(other, o *object) bool {
	return !coexisted(o, other) ||
		s.scope.SameRoot(o.path, other.path) && (other.history == "" || strings.HasPrefix(other.history, o.history))
}

// coexisted reports whether o was still there when the other was first seen.
func coexisted(o, other *object) bool {
	return o.path != other.path && max(o.firstRun, o.checkedRun) >= other.firstRun
}

func (s *settlement) loadNewIDs() error {
	ids, err := collect(s.ledger.db, only[string], "SELECT id FROM objects WHERE first_run = ? AND id != ''", s.number)
	s.newIDs = make(map[string]bool, len(ids))
	for _, id := range ids {
		s.newIDs[id] = true
	}
	return err
}

func (s *settlement) loadArrivals(tx *sql.Tx) error {
	if s.arrivals != nil {
		return nil
	}
	s.arrivals = map[string]int64{}
	all, err := collect(tx, func(s *standing) []any { return []any{&s.number, &s.stamp} },
		"SELECT object, stamp FROM objects WHERE (id = '' OR first_run = ?) AND stamp != '' AND state = ?", s.number, present)
	for _, o := range all {
		if s.seen.has(o.number) {
			s.arrivals[o.stamp] = o.number
		}
	}
	return err
}

// unreadWithID finds an object that both moved and changed, and that a budget has not
// reached. Ids are read only now that the other verdict would be a loss.
func (s *settlement) unreadWithID(tx *sql.Tx, id string) (int64, error) {
	if s.unread == nil {
		s.unread = map[string]int64{}
		all, err := collect(tx, func(s *standing) []any { return []any{&s.number, &s.path} },
			"SELECT object, path FROM objects WHERE checked_run = 0 AND first_run = ? AND state = ?", s.number, present)
		if err != nil {
			return 0, err
		}
		for _, o := range all {
			if s.seen.has(o.number) {
				s.unread[s.scope.IDAt(o.path)] = o.number
			}
		}
		delete(s.unread, "")
	}
	defer delete(s.unread, id)
	return s.unread[id], nil
}
