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
	// keptObjects has, by their keys, the objects of the roots that were given to KeepRoot.
	keptObjects map[string]*RootObjects
	// firstHooks is the index of the first hooks that are called for this start.
	firstHooks int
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
		r.Log.Debug("located a path",
			"path", path, "start", found.Shown, "whole", found.Scope.Whole(), "error", found.Err)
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

// AddStart opens one more start for the run. The hooks of modes that were prepared earlier are not called for it.
func (r *Run) AddStart(found *target.Target) *Start {
	s := OpenStarts([]*target.Target{found}, target.Everything)[0]
	s.Index, s.firstHooks = len(r.Starts), len(r.hooks)
	r.Starts = append(r.Starts, s)
	return s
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
	n := s.ObjectOutsideRoot(key)
	for key != "" && n.Root == nil {
		key = slash.Parent(key)
		n.Root = s.roots[key]
	}
	return n
}

// ObjectOutsideRoot returns the node of an object at a key, without a Root.
func (s *Start) ObjectOutsideRoot(key string) Node {
	return Node{Start: s, Key: key, Wanted: wholeObject, Selected: target.Everything}
}

// Whole returns the node for a scan of all that lies in the start, whichever part the run checks.
func (s *Start) Whole() Node {
	all := &target.Scope{}
	if s.Scope != nil {
		all.Role = s.Scope.Role
	}
	return Node{Start: s, Wanted: all.Add(""), Selected: target.Everything}
}

// KeepRoot takes a root that a scan has found. Objects that are checked with it then count for the checks across
// the root's objects, like those that the walk reaches. Call it before the walk.
func (s *Start) KeepRoot(root *Root) {
	if s.keptObjects == nil {
		s.keptObjects = map[string]*RootObjects{}
	}
	s.keptObjects[root.Node.Key] = root.Objects
}

var wholeObject = &target.Scope{Role: detect.Object}

func (s *Start) addRoot(root *Root) {
	if s.roots == nil {
		s.roots = map[string]*Root{}
	}
	s.roots[root.Node.Key] = root
}
