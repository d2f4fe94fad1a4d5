package lint

import (
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/internal/walk"
)

// start is a target with its directory open. The keys of nodes lead from there.
type start struct {
	*target.Target
	index int
	dir   store.Dir
	// changed is the part of it that git has changes in.
	changed *target.Scope
	shorten func(shown string) string
}

func (e *engine) findStarts() ([]*start, error) {
	locator := e.locator()
	var targets []*target.Target
	for _, path := range e.options.Paths {
		found, err := locator.Locate(e.ctx, path)
		if err != nil {
			return nil, err
		}
		targets = append(targets, found)
	}
	return openStarts(targets, target.Everything), nil
}

// openStarts takes the scope of the changes from the top of the volume.
func openStarts(targets []*target.Target, changed *target.Scope) (starts []*start) {
	for i, found := range target.Distinct(targets) {
		s := &start{Target: found, index: i, changed: changed.At(found.Path), shorten: target.Shortener(found.Shown)}
		switch {
		case s.Err != nil:
		case s.Path == "":
			s.dir = s.Volume.Top
		default:
			s.dir, s.Err = s.Volume.Top.Sub(s.Path)
		}
		starts = append(starts, s)
	}
	return starts
}

func closeStarts(starts []*start) {
	for _, s := range starts {
		if s.Err == nil && s.Path != "" {
			s.dir.Close()
		}
	}
}

// topsOf yields the nodes that a walk of the targets begins with.
func topsOf(starts []*start) children {
	var tops []node
	for _, s := range starts {
		if top := (node{start: s, wanted: s.Scope, changed: s.changed}); top.inScope() || s.Err != nil {
			tops = append(tops, top)
		}
	}
	return walk.Of(tops...)
}
