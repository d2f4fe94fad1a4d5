package nightmodel

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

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
