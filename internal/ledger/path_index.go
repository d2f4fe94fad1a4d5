package ledger

import (
	"sort"
	"strings"
	"sync"
)

// PathIndex finds the present objects of a copy by their paths. A query for each would cost too much, so it reads
// ahead of a walk. It is safe for concurrent use. It may miss what was written after it was made.
type PathIndex[T any] struct {
	read   func(from string, limit int) (page[T], error)
	pathOf func(*T) string

	mu sync.Mutex
	// The previous page serves the workers that are a little behind.
	current, previous page[T]
	// ahead is the page that begins at aheadFrom, once it has been read.
	ahead     page[T]
	aheadFrom string
	// hits counts the paths that the current page has served, and misses those in a row that no page did.
	hits, misses int
}

// page has all the rows from the path first up to the path last or, if toEnd is true, up to the end.
type page[T any] struct {
	rows        []T
	first, last string
	toEnd       bool
}

func (p *page[T]) covers(path string) bool { return path >= p.first && (p.toEnd || path <= p.last) }

// ObjectIndex returns an index of whole objects.
func (t Tables) ObjectIndex(copyNumber int64) *PathIndex[Object] {
	pathOf := func(o *Object) string { return o.Path }
	return newIndex(t, copyNumber, objectColumns, (*Object).fields, pathOf, untilPageIsFull)
}

// BriefIndex returns an index for a survey.
func (t Tables) BriefIndex(copyNumber int64) *PathIndex[Brief] {
	pathOf := func(b *Brief) string { return b.Path }
	return newIndex(t, copyNumber, briefColumns, (*Brief).fields, pathOf, func() func(*Brief) bool {
		return func(*Brief) bool { return true }
	})
}

func newIndex[T any](
	t Tables, copyNumber int64, columns string, fields func(*T) []any, pathOf func(*T) string,
	newLimit func() func(*T) bool,
) *PathIndex[T] {
	query := "SELECT " + columns + " FROM objects WHERE copy = ? AND path >= ? AND state = ? ORDER BY path LIMIT ?"
	return &PathIndex[T]{pathOf: pathOf, read: func(from string, limit int) (p page[T], err error) {
		hasRoom, full := newLimit(), false
		more := func(row *T) bool {
			full = !hasRoom(row)
			return !full
		}
		p.rows, err = collectWhile(t, make([]T, 0, limit), fields, more, query, copyNumber, from, Present, limit)
		if err != nil {
			return page[T]{}, err
		}
		if p.first, p.toEnd = from, !full && len(p.rows) < limit; !p.toEnd {
			p.last = pathOf(&p.rows[len(p.rows)-1])
		}
		return p, nil
	}}
}

// At returns the row of a path, or nil.
func (x *PathIndex[T]) At(path string) (*T, error) {
	rows, err := x.around(path)
	if err == nil {
		err = x.readAhead()
	}
	// slices.BinarySearchFunc would copy each row that it tries to the heap.
	i, found := sort.Find(len(rows), func(i int) int { return strings.Compare(path, x.pathOf(&rows[i])) })
	if !found || err != nil {
		return nil, err
	}
	return new(rows[i]), nil
}

// readAhead reads the next page once half of the current one is used. It does so without the lock,
// so that the other workers need not wait.
func (x *PathIndex[T]) readAhead() error {
	x.mu.Lock()
	from := x.current.last
	isDue := !x.current.toEnd && x.hits > len(x.current.rows)/2 && x.aheadFrom != from
	if isDue {
		x.aheadFrom = from
	}
	x.mu.Unlock()
	if !isDue {
		return nil
	}
	next, err := x.read(from, pageRows)
	x.mu.Lock()
	defer x.mu.Unlock()
	x.ahead = next
	return err
}

func (x *PathIndex[T]) around(path string) ([]T, error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	// A page is worth reading only for a walk in the order of the paths. A slow worker asks for a path far behind,
	// and a replica with another layout is asked for its paths in no order.
	const fewHits, manyMisses = 16, 64
	isStray := path < x.current.first || x.hits < fewHits && x.current.first != ""
	switch {
	case x.current.covers(path):
		x.hits, x.misses = x.hits+1, 0
		return x.current.rows, nil
	case x.previous.covers(path):
		return x.previous.rows, nil
	case x.ahead.covers(path) && path > x.current.last:
		x.current, x.previous, x.ahead, x.hits, x.misses = x.ahead, x.current, page[T]{}, 1, 0
		return x.current.rows, nil
	case isStray && x.misses < manyMisses:
		x.misses++
		single, err := x.read(path, 1)
		return single.rows, err
	}
	next, err := x.read(path, pageRows)
	x.current, x.previous, x.hits, x.misses = next, x.current, 0, 0
	return next.rows, err
}
