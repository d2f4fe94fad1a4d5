package history

import (
	"iter"
	"slices"
)

// Moves pairs objects that have left their paths with objects that have arrived at others, by their ids.
// T is whatever the caller keeps of an object that has left. The zero value is ready for use.
//
// Origin may run on many goroutines, also beside Arrive. All other calls come from one goroutine at a time,
// and those of Depart come first.
type Moves[T any] struct {
	all  []*departure[T]
	byID map[string][]*departure[T]
}

type departure[T any] struct {
	value   T
	record  *Record
	arrived bool
}

// Depart adds an object that has left its path. Its id is "" and its record is nil if they are not known.
func (m *Moves[T]) Depart(id string, record *Record, value T) {
	d := &departure[T]{value: value, record: record}
	m.all = append(m.all, d)
	if m.byID == nil {
		m.byID = map[string][]*departure[T]{}
	}
	m.byID[id] = append(m.byID[id], d)
}

// Origins returns the departed objects that an arrived one may be. Several stores can hold one id, so there may be
// several. Those whose history it continues are preferred. Observed may be nil.
func (m *Moves[T]) Origins(id string, observed *Record) (values []T) {
	for _, d := range m.candidates(id, observed) {
		values = append(values, d.value)
	}
	return values
}

// Origin returns the first of Origins, which is the one to compare with.
func (m *Moves[T]) Origin(id string, observed *Record) (value T, found bool) {
	if origins := m.Origins(id, observed); len(origins) > 0 {
		return origins[0], true
	}
	return value, false
}

// Arrive pairs an arrived object with the first of its Origins that has no partner yet, and returns that one.
func (m *Moves[T]) Arrive(id string, observed *Record) (value T, found bool) {
	for _, d := range slices.Concat(m.candidates(id, observed), m.byID[id]) {
		if id != "" && !d.arrived {
			d.arrived = true
			return d.value, true
		}
	}
	return value, false
}

// Gone yields the departed objects that have no partner, in the order of their departure.
func (m *Moves[T]) Gone() iter.Seq[T] {
	return func(yield func(T) bool) {
		for _, d := range m.all {
			if !d.arrived && !yield(d.value) {
				return
			}
		}
	}
}

func (m *Moves[T]) candidates(id string, observed *Record) []*departure[T] {
	if id == "" {
		return nil
	}
	contradicted := func(d *departure[T]) bool { return Compare(d.record, observed).Contradicts() }
	if continued := slices.DeleteFunc(slices.Clone(m.byID[id]), contradicted); len(continued) > 0 {
		return continued
	}
	return m.byID[id]
}
