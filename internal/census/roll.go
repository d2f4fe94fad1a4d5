// Package census counts the objects of a storage root, for the checks that need them all.
package census

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/suite"
)

// Roll is a root's census while it is being taken.
type Roll struct {
	ocfl.Census
	// Shown is the root as the user would type it, and Anchor a shown file of it.
	Shown, Anchor string

	// valid holds the locations in Others of the objects that were checked and passed.
	valid map[string]bool
}

// Count adds an object. Placed says that it is where the layout puts it.
func (r *Roll) Count(object ocfl.Resident, placed, valid bool) {
	r.Add(object, placed)
	if valid && !placed {
		if r.valid == nil {
			r.valid = map[string]bool{}
		}
		r.valid[object.Location] = true
	}
}

// Passed reports whether one of Others was counted as valid.
func (r *Roll) Passed(object ocfl.Resident) bool { return r.valid[object.Location] }

// Check runs the checks across the objects.
func (r *Roll) Check(checks *suite.All) *policy.Sheet {
	s := &policy.Sheet{Shown: r.Shown, Fallback: r.Anchor}
	checks.Census.Run(&r.Census, &s.Reporter)
	return s
}

// NewlyInvalid counts the objects that had passed, but fail in the verdict on Check.
func (r *Roll) NewlyInvalid(v policy.Verdict) (count int) {
	for _, finding := range v.Findings {
		location := finding.ObjectPath
		if r.Shown != "." {
			location = strings.TrimPrefix(location[min(len(r.Shown), len(location)):], "/")
		}
		if policy.IsDamage(finding) && r.valid[location] {
			count++
		}
	}
	return count
}
