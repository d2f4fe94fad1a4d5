package policy

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"syscall"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/saved"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// baseline is the findings of an earlier report, which are hidden.
type baseline struct {
	file          string
	entries       []*baselineEntry
	byFingerprint map[string][]*baselineEntry
}

type baselineEntry struct {
	code, path, fingerprint string
	// directory is that of its object, or of its file.
	directory string
	// index is its position in the baseline.
	index int
}

func readBaseline(file string) (*baseline, error) {
	b := &baseline{file: file, byFingerprint: map[string][]*baselineEntry{}}
	if file == "" {
		return b, nil
	}
	_, err := saved.Read(file, func(f rules.Finding) error {
		// A finding with Omitted stands for others that nobody has seen, so it cannot accept them.
		if f.Omitted == 0 && !catalog.Has(f.Code, trait.CannotBeIgnored|trait.NeverInBaseline) {
			b.add(f)
		}
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("baseline %w", err)
	}
	return b, nil
}

func (b *baseline) add(f rules.Finding) {
	entry := &baselineEntry{code: f.Code, path: f.Path, fingerprint: f.Fingerprint, directory: directoryOf(&f)}
	entry.index = len(b.entries)
	b.entries, b.byFingerprint[f.Fingerprint] = append(b.entries, entry), append(b.byFingerprint[f.Fingerprint], entry)
}

func directoryOf(f *rules.Finding) string {
	return cmp.Or(f.ObjectPath, slash.Parent(cmp.Or(f.Anchor, f.Path)), ".")
}

// baselineMatches returns the entries for a finding. An entry at another path counts as the same fault in a store
// that has moved, unless the run checks that other store too, as it may with two replicas.
func (p *Policy) baselineMatches(f *rules.Finding) (matches []*baselineEntry) {
	entries := p.baseline.byFingerprint[f.Fingerprint]
	samePath := func(e *baselineEntry) bool { return e.path == f.Path || e.path == "" }
	if at := slices.IndexFunc(entries, samePath); at >= 0 {
		return entries[at : at+1]
	}
	for _, e := range entries {
		if !exists(e.directory) || !p.checksDirectory(e.directory) || target.Contains(e.directory, directoryOf(f)) {
			matches = append(matches, e)
		}
	}
	return matches
}

// checksDirectory reports whether the run checks a directory.
func (p *Policy) checksDirectory(dir string) bool {
	holdsDir := func(path string) bool { return target.Contains(path, dir) }
	return !p.config.Excludes(dir) && slices.ContainsFunc(p.paths, holdsDir)
}

// exists assumes true for a path in a bucket or an archive, which it cannot look at.
func exists(dir string) bool {
	_, err := os.Lstat(dir)
	return err == nil || errors.Is(err, syscall.ENOTDIR) || store.IsRemote(dir)
}
