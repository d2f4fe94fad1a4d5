package target

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
)

// Scope is a set of paths beneath a directory, each with all beneath it. Nil is empty.
type Scope struct {
	// Role is what this directory is known to be, or must be.
	Role detect.Role
	// Required is true if the user named this directory, so that something OCFL must be in it.
	Required bool

	whole bool
	parts map[string]*Scope
}

// Everything is the scope of a whole directory. It must not be added to.
var Everything = &Scope{whole: true}

// Add puts a path in the scope, where "" is all of it, and returns the path's own scope.
func (s *Scope) Add(path string) *Scope {
	for name := range elements(path) {
		s = s.named(name)
	}
	s.fill()
	return s
}

func (s *Scope) named(name string) *Scope {
	if s.parts == nil {
		s.parts = map[string]*Scope{}
	}
	if s.parts[name] == nil {
		s.parts[name] = &Scope{whole: s.whole}
	}
	return s.parts[name]
}

func (s *Scope) fill() {
	s.whole = true
	for _, part := range s.parts {
		part.fill()
	}
}

// Whole reports whether all of the directory is in scope.
func (s *Scope) Whole() bool { return s != nil && s.whole }

// Part returns the scope within one entry of the directory.
func (s *Scope) Part(name string) *Scope {
	switch {
	case s == nil:
		return nil
	case s.parts[name] == nil && s.whole:
		return Everything
	default:
		return s.parts[name]
	}
}

// At returns the scope within a path.
func (s *Scope) At(path string) *Scope {
	for name := range elements(path) {
		s = s.Part(name)
	}
	return s
}

// Names returns the entries that were named one by one, in order.
func (s *Scope) Names() []string {
	if s == nil {
		return nil
	}
	return slices.Sorted(maps.Keys(s.parts))
}

func elements(path string) iter.Seq[string] {
	return strings.FieldsFuncSeq(path, func(r rune) bool { return r == '/' })
}
