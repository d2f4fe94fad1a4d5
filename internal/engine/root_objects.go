package engine

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/suite"
)

// RootObjects collects the objects of a root, for the checks that need them all.
type RootObjects struct {
	ocfl.ObjectIndex
	// Shown is the root as the user would type it, and Anchor a shown file of it.
	Shown, Anchor string

	// passed holds the locations in Others of the objects that were checked and had no error.
	passed map[string]bool
}

// Count adds an object. placed says that it is where the layout puts it.
func (r *RootObjects) Count(object ocfl.ObjectRef, placed, passed bool) {
	r.Add(object, placed)
	if passed && !placed {
		if r.passed == nil {
			r.passed = map[string]bool{}
		}
		r.passed[object.Location] = true
	}
}

// Passed reports whether one of Others was checked and had no error.
func (r *RootObjects) Passed(object ocfl.ObjectRef) bool { return r.passed[object.Location] }

// Check runs the checks across the objects.
func (r *RootObjects) Check(checks *suite.All) *policy.Batch {
	batch := &policy.Batch{Shown: r.Shown, Fallback: r.Anchor}
	checks.ObjectIndex.Run(&r.ObjectIndex, &batch.Reporter)
	return batch
}

// NewlyInvalid counts the objects that passed their own checks, and have an error in the result of Check.
func (r *RootObjects) NewlyInvalid(result policy.Result) (count int) {
	for _, finding := range result.Findings {
		location := finding.ObjectPath
		if r.Shown != "." {
			location = strings.TrimPrefix(location[min(len(r.Shown), len(location)):], "/")
		}
		if policy.IsDamage(finding) && r.passed[location] {
			count++
		}
	}
	return count
}
