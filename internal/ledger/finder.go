package ledger

import (
	"database/sql"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/history"
)

// Known returns what earlier runs knew of the object with this id: the record
// at this path, or else the one from where the id was seen last. It is nil if
// there is none.
func (r *Run) Known(path, id string) (*history.Record, error) {
	o, err := r.finder.at(path)
	if err != nil {
		return nil, r.ledger.explain(err)
	}
	if o == nil || o.history == "" || o.id != id {
		if o, err = r.finder.elsewhere(id); o == nil {
			return nil, r.ledger.explain(err)
		}
	}
	known, err := history.Decode(o.id, o.history)
	return known, r.ledger.explain(err)
}

// Has reports whether the ledger knows an object at this path.
func (r *Run) Has(path string) (bool, error) {
	found, err := selectObjects(r.ledger.db, "path = ? AND state = ?", path, present)
	return len(found) > 0, r.ledger.explain(err)
}

// finder gives the objects as they were before the run.
type finder struct {
	db *sql.DB
	// blank says that the ledger held no objects when the run began.
	blank bool

	mu sync.Mutex
	// held are the paths that are being checked; nil is one that is not known.
	held  map[string]*object
	ahead readAhead[object]
	// learned holds the objects whose first history is of this run. They are
	// hidden, so that no answer depends on how far the commits have come.
	learned numberSet
}

func newFinder(db *sql.DB, blank bool) *finder {
	return &finder{
		db: db, blank: blank, held: map[string]*object{},
		ahead: readAhead[object]{db: db, columns: objectColumns, fields: (*object).fields, pathOf: func(o *object) string { return o.path }},
	}
}

// at returns the object at a path, or nil, and holds it until it is released.
func (f *finder) at(path string) (*object, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if o, ok := f.held[path]; ok || f.blank {
		return o, nil
	}
	o, err := f.ahead.at(path)
	if err == nil {
		f.held[path] = o
	}
	return o, err
}

func (f *finder) hold(o object) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.held[o.path] = &o
}

func (f *finder) release(o *object, learned bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	delete(f.held, o.path)
	if learned {
		f.learned.add(o.number)
	}
}

// elsewhere returns the object of this id that earlier runs checked last, or nil.
func (f *finder) elsewhere(id string) (*object, error) {
	if f.blank || id == "" {
		return nil, nil
	}
	same, err := selectObjects(f.db, withID+" AND state != ? AND length(history) > 0 ORDER BY checked_run DESC, object", id, closed)
	f.mu.Lock()
	defer f.mu.Unlock()
	for i := range same {
		if !f.learned.has(same[i].number) {
			return &same[i], nil
		}
	}
	return nil, err
}
