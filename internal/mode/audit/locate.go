package audit

import (
	"errors"
	"io/fs"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
)

// foundObject is an object as a worker found it on storage.
type foundObject struct {
	node              engine.Node
	id, sidecarDigest string
	// observed is nil if the inventory was not read, or cannot be trusted.
	observed *history.Record
	// atPath is the ledger's present object at that path, or nil.
	atPath *ledger.Object
	// historyAtPath is the decoded history of atPath, if that has the object's id and was decoded before.
	historyAtPath *history.Record
	// sameID has the objects of all copies with that id. It is loaded only where atPath is not enough.
	sameID []ledger.Object
	// origins has the known objects that may have moved here, the most likely first.
	origins []ledger.Object
}

func (s *foundObject) path() string { return ledgerPath(s.node.Key) }

// displaces reports whether the object is provably another than the one that the ledger has at its path.
func (s *foundObject) displaces() bool {
	o := s.atPath
	return o != nil && s.observed != nil && o.ID != "" && o.ID != s.id &&
		(o.History != "" || o.CheckedRun == 0 && o.SidecarDigest != s.sidecarDigest)
}

// isArrival reports whether the ledger does not yet know this object at this path.
func (s *foundObject) isArrival() bool {
	o := s.atPath
	return o == nil || s.displaces() || o.History == "" && s.id != "" && s.id != o.ID
}

// likeliest returns the known object that this one most likely is, or nil.
func (s *foundObject) likeliest() *ledger.Object {
	switch {
	case len(s.origins) > 0:
		return &s.origins[0]
	case s.displaces():
		return nil
	default:
		return s.atPath
	}
}

func (c *storeCopy) loadSameID(s *foundObject) (err error) {
	if !c.r.wasEmpty && s.id != "" {
		s.sameID, err = c.r.db.WithID(s.id)
	}
	return err
}

// findOrigins finds out where an object that has arrived comes from. It needs s.sameID, and runs on a worker.
func (c *storeCopy) findOrigins(s *foundObject) error {
	if c.r.wasEmpty || !s.isArrival() {
		return nil
	}
	var moves history.Moves[ledger.Object]
	// Where the history is not available, an equal sidecar digest shows which one it is.
	for _, sameSidecar := range []bool{true, false} {
		for i := range s.sameID {
			o := &s.sameID[i]
			if o.Copy != c.Number || (o.SidecarDigest == s.sidecarDigest) != sameSidecar || !c.hasLeft(o) {
				continue
			}
			known, err := history.Decode(o.ID, o.History)
			if err != nil {
				return c.r.db.Explain(err)
			}
			moves.Depart(o.ID, known, *o)
		}
	}
	if s.origins = moves.Origins(s.id, s.observed); len(s.origins) > 0 {
		return nil
	}
	// Where an id is not known, the same path or the same sidecar digest shows that it is the same object.
	samePath, err := c.r.db.AtPath(c.Number, s.path())
	if err != nil {
		return err
	}
	sameSidecar, err := c.r.db.WithoutID(c.Number, s.sidecarDigest)
	s.origins = slices.DeleteFunc(append(samePath, sameSidecar...), func(o ledger.Object) bool {
		return o.ID != "" && s.id != "" || o.State == ledger.Missing || !c.hasLeft(&o)
	})
	return err
}

// hasLeft reports whether an object is expected, and is provably not at its path.
func (c *storeCopy) hasLeft(o *ledger.Object) bool {
	if o.State != ledger.Present && o.State != ledger.Elsewhere {
		return o.State != ledger.Closed
	}
	return errors.Is(c.visit(o.Path, o.ID, func(ocfl.Source) error { return nil }), errNotThere)
}

var (
	errNotThere   = errors.New("the object is not there")
	errCannotTell = errors.New("the object's path cannot be read")
)

// visit calls use with the object at a path. It fails with errNotThere if there is none, or if it provably has
// another id.
func (c *storeCopy) visit(path, id string, use func(ocfl.Source) error) error {
	source, err := ocfl.OpenSource(c.start.Dir, keyOf(path))
	if errors.Is(err, fs.ErrNotExist) {
		return errNotThere
	} else if err != nil {
		return errCannotTell
	}
	defer source.Close()
	if !detect.IsObject(source) {
		return errNotThere
	}
	if found, observed := c.identify(source, id); observed != nil && found != id {
		return errNotThere
	}
	return use(source)
}

// identify reads an object's id. If that is not the expected one, it also reads the history, which is nil if the
// inventory is damaged. So a damaged id is not taken for another object.
func (c *storeCopy) identify(source ocfl.Source, expected string) (id string, observed *history.Record) {
	id, _ = c.r.run.Loader.ID(source)
	if expected != "" && id != "" && id != expected {
		if observed = history.Of(c.r.run.Loader.Inventories(source)); observed != nil {
			id = observed.ID
		}
	}
	return id, observed
}

// knownHistory returns what an object is compared with: its own known history, or else that of another object with
// its id. Versions that it has for the first time are compared with what is known from other copies.
func (c *storeCopy) knownHistory(s *foundObject) (known *history.Record, err error) {
	own := s.likeliest()
	if own == s.atPath && s.historyAtPath != nil {
		known = s.historyAtPath
	} else if own != nil {
		if known, err = history.Decode(own.ID, own.History); err != nil {
			return nil, err
		}
	}
	if s.observed == nil {
		return known, nil
	}
	var (
		inThisCopy    history.Moves[*history.Record]
		inOtherCopies []*history.Record
	)
	for i := range slices.Backward(s.sameID) {
		o := &s.sameID[i]
		if o.History == "" || o.State == ledger.Closed || c.r.isFirstHistory(o.Number) {
			continue
		}
		record, err := history.Decode(o.ID, o.History)
		switch {
		case err != nil:
			return nil, err
		case o.Copy != c.Number: // a copy may lag behind another
			inOtherCopies = append(inOtherCopies, record.Confirmed().First(len(s.observed.Versions)))
		case own == nil || o.FirstRun < own.FirstRun: // of two that came together, neither is the original
			inThisCopy.Depart(o.ID, record, record)
		}
	}
	if known == nil {
		known, _ = inThisCopy.Origin(s.id, s.observed)
	}
	for _, other := range inOtherCopies {
		known = extendWith(known, other)
	}
	return known, nil
}

func (r *ledgerRun) isFirstHistory(number int64) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.firstHistory.has(number)
}
