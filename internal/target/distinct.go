package target

import (
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// Distinct joins the targets that overlap, so that nothing is checked twice. They
// keep the order in which they were first named.
func Distinct(targets []*Target) []*Target {
	bySite := map[siteKey]*Target{}
	var joined []*Target
	for _, t := range targets {
		key := siteKey{t.Volume, slash.Join(t.Path, t.File)}
		if first := bySite[key]; first != nil && t.Err == nil {
			first.Scope.merge(t.Scope)
		} else {
			bySite[key], joined = t, append(joined, t)
		}
	}
	var distinct []*Target
	for _, t := range joined {
		if !isCovered(t, bySite) {
			distinct = append(distinct, t)
		}
	}
	return distinct
}

// isCovered reports whether the search of another target will find this one.
func isCovered(t *Target, bySite map[siteKey]*Target) bool {
	if t.File != "" || t.Err != nil {
		return false
	}
	for _, above := range slash.Ancestors(t.Path) {
		other := bySite[siteKey{t.Volume, above}]
		if other != nil && other.Scope.Whole() && other.Scope.Role == detect.Plain {
			rest := slash.Rel(above, t.Path)
			other.Scope.Add(rest).Required = true
			return true
		}
	}
	return false
}

func (s *Scope) merge(other *Scope) {
	s.Role, s.Required = max(s.Role, other.Role), s.Required || other.Required
	for name, part := range other.parts {
		s.named(name).merge(part)
	}
	if other.whole {
		s.fill()
	}
}
