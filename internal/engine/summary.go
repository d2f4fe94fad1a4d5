package engine

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// reportUnmatched reports the ignore and baseline entries that matched nothing, if the run can tell.
func (r *Run) reportUnmatched() error {
	if !r.sawEverything() {
		return nil
	}
	if r.merger != nil {
		r.merger.DeferUnmatched(r.Policy.Unused())
		return nil
	}
	return r.tally.Add(r.Policy.Unmatched())
}

// sawEverything reports whether the run looked for every finding that it could give.
func (r *Run) sawEverything() bool {
	isPart := func(s *Start) bool { return !s.Scope.Whole() || s.File != "" }
	return r.Summary.Complete && r.Summary.DeferredObjects == 0 && !r.incremental && !r.contentLeftUnread() &&
		r.coversConfig() && !slices.ContainsFunc(r.Starts, isPart)
}

// contentLeftUnread reports whether the run reads no content, although policy would show faults in it.
func (r *Run) contentLeftUnread() bool { return r.NoFixity && r.Policy.WantsContent() }

// coversConfig reports whether the run's paths include all the config's paths, which its ignore entries are for.
func (r *Run) coversConfig() bool {
	configured, err := r.Config.Targets()
	return err == nil && !slices.ContainsFunc(configured, func(store string) bool {
		return !slices.ContainsFunc(r.Paths, func(path string) bool { return target.Contains(path, store) })
	})
}

func (r *Run) summarize(cutShort bool) {
	s := r.Summary
	s.Paths, s.NoFixity, s.Requests = r.ShownPaths(), r.NoFixity, r.Volumes.Requests()
	s.Remarks = append(s.Remarks, r.Volumes.Remarks()...)
	s.Complete = s.Complete && !cutShort
	s.Partial = s.Partial || s.DeferredObjects > 0
	s.Remarks = slices.Concat(s.Remarks, r.Config.Remarks, r.lone.remarks())
	use := ConfigUse{Excluded: r.excluded, UnusedSchemas: r.Extensions.DANS.PropertySchemas.Unused()}
	if r.merger != nil {
		r.merger.DeferConfigUse(use)
	} else {
		use.AddRemarks(s)
	}
}

// ConfigUse says what effect the config had, so that a config that does not do what was meant gets a remark.
type ConfigUse struct {
	// Excluded is true if exclude left something out.
	Excluded bool `json:"excluded,omitempty"`
	// UnusedSchemas maps each name in the property schemas that checked nothing to the likely cause, or to "".
	UnusedSchemas map[string]string `json:"unusedSchemas,omitempty"`
}

// AddRemarks adds the remarks to the summary of a finished run.
func (u ConfigUse) AddRemarks(s *report.Summary) {
	if u.Excluded && s.Objects == 0 && !s.Partial {
		s.Remarks = append(s.Remarks, "The config's exclude left no object to check.")
	}
	for _, schema := range slices.Sorted(maps.Keys(u.UnusedSchemas)) {
		if cause := u.UnusedSchemas[schema]; cause != "" {
			s.Remarks = append(s.Remarks, fmt.Sprintf(
				"The config's schema for %q checked nothing. %s", schema, cause))
		}
	}
}

// ShownPaths returns the user's paths as reports show them.
func (s *Settings) ShownPaths() (paths []string) {
	for _, path := range s.Paths {
		paths = append(paths, target.Tidy(path))
	}
	return paths
}
