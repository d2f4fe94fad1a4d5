package engine

import (
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// Start is a directory where a walk begins. The keys of nodes are paths from there.
type Start struct {
	*target.Target
	// Index orders the starts of a run.
	Index int
	// Dir is open, unless the target has an Err.
	Dir store.Dir

	selected *target.Scope
	shorten  func(shown string) string
	// roots holds the roots that were delivered, by their keys.
	roots map[string]*Root
}

// OpenPaths is the mode that starts at the user's paths.
func OpenPaths(r *Run) error {
	locator := r.Locator()
	var targets []*target.Target
	for _, path := range r.Paths {
		found, err := locator.Locate(r.Context, path)
		if err != nil {
			return err
		}
		r.Log.Debug("located a path", "path", path, "start", found.Shown, "whole", found.Scope.Whole(), "error", found.Err)
		targets = append(targets, found)
	}
	r.Starts = OpenStarts(targets, target.Everything)
	return nil
}

// OpenStarts opens the targets. The walk visits only what is in selected, whose paths lead from the top of the volume.
func OpenStarts(targets []*target.Target, selected *target.Scope) (starts []*Start) {
	for i, found := range target.Distinct(targets) {
		s := &Start{Target: found, Index: i, selected: selected.At(found.Path), shorten: target.Shortener(found.Shown)}
		switch {
		case s.Err != nil:
		case s.Path == "":
			s.Dir = s.Volume.Top
		default:
			s.Dir, s.Err = s.Volume.Top.Sub(s.Path)
		}
		starts = append(starts, s)
	}
	return starts
}

// CloseStarts closes what OpenStarts opened. The run does so for its own Starts.
func CloseStarts(starts []*Start) {
	for _, s := range starts {
		if s.Err == nil && s.Path != "" {
			s.Dir.Close()
		}
	}
}

// Tops returns the nodes with which a walk of the starts begins.
func Tops(starts []*Start) (tops []Node) {
	for _, s := range starts {
		if s.Scope != nil && s.selected != nil || s.Err != nil {
			tops = append(tops, Node{Start: s, Wanted: s.Scope, Selected: s.selected})
		}
	}
	return tops
}

// ObjectAt returns the node of an object that is known to be at a key. Its Root is set if the run has delivered a
// root above it. Do not call it while a walk may still deliver a root of this start.
func (s *Start) ObjectAt(key string) Node {
	n := Node{Start: s, Key: key, Wanted: wholeObject, Selected: target.Everything}
	for key != "" && n.Root == nil {
		key = slash.Parent(key)
		n.Root = s.roots[key]
	}
	return n
}

var wholeObject = &target.Scope{Role: detect.Object}

func (s *Start) addRoot(root *Root) {
	if s.roots == nil {
		s.roots = map[string]*Root{}
	}
	s.roots[root.Node.Key] = root
}
