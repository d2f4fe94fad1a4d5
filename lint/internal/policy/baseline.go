package policy

import (
	"fmt"
	"sync/atomic"

	"github.com/ocfl-lint/ocfl-lint/internal/codes"
	"github.com/ocfl-lint/ocfl-lint/lint/internal/saved"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// baseline is the findings of an earlier report, which are hidden.
type baseline struct {
	file          string
	entries       []*baselineEntry
	byFingerprint map[string]*baselineEntry
}

type baselineEntry struct {
	code, path, fingerprint string
	matched                 atomic.Bool
}

func readBaseline(file string) (*baseline, error) {
	b := &baseline{file: file, byFingerprint: map[string]*baselineEntry{}}
	if file == "" {
		return b, nil
	}
	_, err := saved.Read(file, func(f rules.Finding) error {
		// A count stands for findings that nobody has seen, and RUN007 is about a baseline.
		if f.Omitted == 0 && !codes.IsCompulsory(f.Code) && f.Code != "RUN007" {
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
	if b.byFingerprint[f.Fingerprint] == nil {
		entry := &baselineEntry{code: f.Code, path: f.Path, fingerprint: f.Fingerprint}
		b.entries, b.byFingerprint[f.Fingerprint] = append(b.entries, entry), entry
	}
}

func (b *baseline) match(fingerprint string) bool {
	entry := b.byFingerprint[fingerprint]
	if entry != nil {
		entry.matched.Store(true)
	}
	return entry != nil
}
